import { mistake } from '../errors/definition-error.js';
import { heard, isThenable } from '../errors/promises.js';
import { convertedTarget, PlannedType } from '../planner/kinds.js';
import type { Class } from '../types/classes.js';
import { hasText } from '../types/decimal-text.js';
import { enumOf } from '../types/enums.js';
import { NOT_TEXT, stringType } from '../types/text.js';
import { unionOf } from '../types/unions.js';
import type { ValueType } from '../types/value-type.js';
import type { Transformation } from './class-transformer.js';
import type { Validation } from './class-validator.js';
import { ANY_NESTED } from './made.js';

/** The stock rules that pass nothing but text. */
const ABOUT_TEXT = new Set(
  `IsFirebasePushId contains isAlpha isAlphanumeric isAscii isBIC isBase32 isBase58 isBase64 isBooleanString
  isBtcAddress isByteLength isCreditCard isCurrency isDataURI isDateString isDecimal isEAN isEmail
  isEthereumAddress isFqdn isFullWidth isHSL isHalfWidth isHash isHexColor isHexadecimal isIBAN isISO31661Alpha2
  isISO31661Alpha3 isISO31661Numeric isISO4217CurrencyCode isISO6391 isISRC isISSN isIdentityCard isIp isIsbn
  isIsin isIso8601 isJson isJwt isLatLong isLength isLocale isLowercase isMacAddress isMagnetURI isMilitaryTime
  isMimeType isMobilePhone isMongoId isMultibyte isNumberString isOctal isPassportNumber isPhoneNumber isPort
  isPostalCode isRFC3339 isRgbColor isSemVer isString isStrongPassword isSurrogatePair isTaxId isTimeZone
  isUppercase isUrl isUuid isVariableWidth matches maxLength minLength notContains`.split(/\s+/),
);

export const isAboutText = ({ name = '' }: Validation): boolean => ABOUT_TEXT.has(name);

/** The other stock rules that pass only one type, the most exact first. */
const TYPES: [names: string[], type: unknown][] = [
  [['isInt'], 'integer'],
  [['isNumber', 'min', 'max', 'isPositive', 'isNegative', 'isDivisibleBy'], Number],
  [['isBoolean'], Boolean],
  [['isDate', 'minDate', 'maxDate'], Date],
];

const OTHER_STOCK = `arrayContains arrayMaxSize arrayMinSize arrayNotContains arrayNotEmpty arrayUnique equals isArray
  isDefined isEmpty isEnum isIn isInstance isLatitude isLongitude isNotEmpty isNotEmptyObject isNotIn isObject notEquals`.split(
  /\s+/,
);

const STOCK = new Set([...ABOUT_TEXT, ...TYPES.flatMap(([names]) => names), ...OTHER_STOCK]);

/** Whether it has the name of one of class-validator's own rules, which look at nothing but the value. */
export const isStock = ({ name = '' }: Validation): boolean => STOCK.has(name);

export const saysList = ({ name = '' }: Validation): boolean => name === 'isArray' || name.startsWith('array');

function enumIn(validations: readonly Validation[]): unknown {
  const members = validations.find(({ name }) => name === 'isEnum')?.constraints?.[0];
  const values = Object.values(Object(members));
  const isPlain = values.length > 0 && values.every((value) => typeof value === 'string' || typeof value === 'number');
  if (!isPlain) return undefined;
  return Array.isArray(members) ? enumOf(...members) : enumOf(members as Record<string, string>);
}

/** The type that the rules ask of a value or of each item. Where they name none, they judge any JSON value. */
export function typeStatedBy(validations: readonly Validation[]): unknown {
  if (validations.some(isNested)) return ANY_NESTED;
  const named = TYPES.find(([names]) => validations.some(({ name = '' }) => names.includes(name)))?.[1];
  return enumIn(validations) ?? named ?? (validations.some(isAboutText) ? String : 'json');
}

/** `@Type(() => String)` also takes a JSON number or boolean as text. */
const coercedText: ValueType = { ...stringType, convert: (raw) => (hasText(raw) ? String(raw) : NOT_TEXT) };
const COERCED_TEXT = new PlannedType(() => convertedTarget(coercedText));

/** What a `@Type` says. */
export function typeGivenBy({ type, discriminator }: Transformation): unknown {
  if (discriminator) {
    const classes = discriminator.subTypes.map(({ name, value }): [string, Class] => [name, value]);
    return unionOf(discriminator.property, Object.fromEntries(classes));
  }
  const given = heard(type?.());
  return given === String ? COERCED_TEXT : given;
}

export const isNested = ({ type }: Validation): boolean => type === 'nestedValidation';

export const isConditional = ({ type }: Validation): boolean => type === 'conditionalValidation';

export const areAllConditional = (validations: readonly Validation[]): boolean =>
  validations.length > 0 && validations.every(({ validateIf }) => validateIf);

/** `@MinDate` and `@MaxDate` call a bound that is a function, and would drop a promise that it gave. */
export function withCheckedBounds(
  { name, constraints, propertyName }: Validation,
  className: string,
): Validation['constraints'] {
  const [bound] = constraints ?? [];
  if ((name !== 'minDate' && name !== 'maxDate') || typeof bound !== 'function') return constraints;
  function checked(): unknown {
    const date: unknown = heard((bound as () => unknown)());
    if (isThenable(date))
      mistake(`${className}.${propertyName}`, `has a ${name} whose function gave a promise. Return a Date, at once.`);
    return date;
  }
  // Its messages quote the bound.
  return [Object.assign(checked, { toString: () => String(bound) })];
}
