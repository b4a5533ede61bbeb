import { timeOfDay } from './calendar.js';
import { zoneFormat } from './time-zone.js';

const HOUR = 3_600_000;

/** Names that stand for one offset, in hours. `CST`, `IST` and `BST` do not. */
const FIXED: readonly [names: RegExp, hours: number][] = [
  [/^(?:UTC|GMT|WET|Coordinated Universal Time|Greenwich Mean Time)$/, 0],
  [/^(?:CET|WEST|Central European Standard Time|British Summer Time)$/, 1],
  [/^(?:CEST|EET|Central European Summer Time|Eastern European Standard Time)$/, 2],
  [/^(?:EEST|Eastern European Summer Time)$/, 3],
  [/^India Standard Time$/, 5.5],
  [/^(?:JST|KST|Japan Standard Time)$/, 9],
  [/^(?:EDT|Eastern Daylight Time)$/, -4],
  [/^(?:EST|Eastern Standard Time|Central Daylight Time)$/, -5],
  [/^(?:MDT|Central Standard Time|Mountain Daylight Time)$/, -6],
  [/^(?:MST|PDT|Mountain Standard Time|Pacific Daylight Time)$/, -7],
  [/^Pacific Standard Time$/, -8],
];

/** Before this, some of those names stood for other offsets. */
const FIXED_SINCE = Date.UTC(2000, 0);

/** How many milliseconds an offset such as `+01:00` or `GMT` is ahead of UTC. */
export function offsetOf(written: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(written) ?? [];
  const size = timeOfDay(+hours, +minutes, 0);
  return sign === '-' ? -size : size;
}

/** The offset that a name such as `CET` or `+01:00` stands for, if there is just one. */
export function fixedOffsetOf(name: string, instant: number): number | undefined {
  if (/^\[?!?(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?\]?$/.test(name)) return offsetOf(name);
  const [, hours] = FIXED.find(([names]) => names.test(name)) ?? [];
  return hours === undefined || (instant < FIXED_SINCE && name !== 'UTC') ? undefined : hours * HOUR;
}

// Asking `Intl` about a name that it does not know takes so long that one request full of such names could stall the
// server. So it is asked only about the names that it lists, and about these.

/** The tz database's other names for a zone, by area. `Intl` takes them, but engines differ in which they list. */
const OTHER_NAMES = {
  'africa/': `asmara asmera timbuktu`,
  'america/argentina/': `buenos_aires catamarca comodrivadavia cordoba jujuy mendoza`,
  'america/': `atikokan atka buenos_aires catamarca coral_harbour cordoba ensenada fort_wayne godthab indianapolis
    jujuy knox_in louisville mendoza montreal nipigon nuuk pangnirtung porto_acre rainy_river rosario
    santa_isabel shiprock thunder_bay virgin yellowknife`,
  'america/indiana/': `indianapolis`,
  'america/kentucky/': `louisville`,
  'antarctica/': `south_pole`,
  'asia/': `ashkhabad calcutta choibalsan chongqing chungking dacca harbin ho_chi_minh istanbul kashgar
    kathmandu katmandu kolkata macao rangoon saigon tel_aviv thimbu ujung_pandang ulan_bator yangon`,
  'atlantic/': `faeroe faroe jan_mayen`,
  'australia/': `act canberra currie lhi north nsw queensland south tasmania victoria west yancowinna`,
  'brazil/': `acre denoronha east west`,
  'canada/': `atlantic central eastern mountain newfoundland pacific saskatchewan yukon`,
  '': `cet cst6cdt cuba eet egypt eire est est5edt gb gb-eire gmt gmt+0 gmt-0 gmt0 greenwich hongkong hst
    iceland iran israel jamaica japan kwajalein libya met mst mst7mdt navajo nz nz-chat poland portugal
    prc pst8pdt roc rok singapore turkey uct universal utc w-su wet zulu`,
  'chile/': `continental easterisland`,
  'etc/': `gmt gmt0 greenwich uct universal utc zulu`,
  'europe/': `belfast kiev kyiv nicosia tiraspol uzhgorod zaporozhye`,
  'mexico/': `bajanorte bajasur general`,
  'pacific/': `chuuk enderbury johnston kanton pohnpei ponape samoa truk yap`,
  'us/': `alaska aleutian arizona central east-indiana eastern hawaii indiana-starke michigan mountain pacific
    samoa`,
};

let candidates: Set<string> | undefined;

function listCandidates(): Set<string> {
  const others = Object.entries(OTHER_NAMES).flatMap(([area, names]) => names.split(/\s+/).map((name) => area + name));
  const fixed = [...Array(15).keys()].flatMap((hours) => [`etc/gmt+${hours}`, `etc/gmt-${hours}`]);
  return new Set([...Intl.supportedValuesOf('timeZone').map((name) => name.toLowerCase()), ...others, ...fixed]);
}

/** Whether a name in lower case, such as `europe/oslo`, is that of a time zone. */
export function isZone(name: string): boolean {
  candidates ??= listCandidates();
  try {
    return candidates.has(name) && !!zoneFormat(name);
  } catch {
    candidates.delete(name);
    return false;
  }
}
