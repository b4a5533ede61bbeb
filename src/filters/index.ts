export {
  decimal,
  dollars,
  integer,
  negDecimal,
  negInteger,
  type NumericFilter,
  posDecimal,
  posInteger,
} from './numeric.js';
export {
  alphanum,
  digit,
  lc,
  phone,
  quotemeta,
  replace,
  split,
  sqlWildcard,
  strip,
  trim,
  uc,
  ucfirst,
} from './text.js';
