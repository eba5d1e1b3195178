/** The Encoding Standard's "decode": UTF-8, or what a byte-order mark says. Windows PowerShell saves UTF-16. */
export { legacyHookDecode as textOf } from '@exodus/bytes/encoding-lite.js';
