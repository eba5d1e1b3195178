import { testAsStock } from '../../support/libraryCases.js';
import { PASS_CASES } from '../pages/passCases.js';

testAsStock(Object.keys(PASS_CASES));
