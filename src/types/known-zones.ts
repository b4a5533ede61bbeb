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

const FIXED_OFFSET = /^etc\/gmt[+-]\d\d?$/;

let candidates: Set<string> | undefined;
const answers = new Map<string, boolean>();

function listCandidates(): Set<string> {
  const others = Object.entries(OTHER_NAMES).flatMap(([area, names]) => names.split(/\s+/).map((name) => area + name));
  return new Set([...Intl.supportedValuesOf('timeZone').map((name) => name.toLowerCase()), ...others]);
}

function intlKnows(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}

/** Whether a name in lower case, such as `europe/oslo`, is that of a time zone. */
export function isZone(name: string): boolean {
  candidates ??= listCandidates();
  if (!candidates.has(name) && !FIXED_OFFSET.test(name)) return false;
  const answer = answers.get(name) ?? intlKnows(name);
  answers.set(name, answer);
  return answer;
}
