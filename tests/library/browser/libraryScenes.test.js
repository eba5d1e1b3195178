import { testAsStock } from '../../support/libraryCases.js';
import { CASES } from '../pages/cases.js';
import { PASS_CASES } from '../pages/passCases.js';

// The rest are in a file of their own, so that two workers can share the compiling.
testAsStock(Object.keys(CASES).filter((name) => !(name in PASS_CASES)));
