import { generateKeyPairSync, sign } from 'node:crypto';

/** One element of ASN.1's encoding: its tag, its length, and its parts, which are bytes or hexadecimal. */
function element(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part, 'hex')));
  const length =
    body.length < 128
      ? [body.length]
      : body.length < 256
        ? [0x81, body.length]
        : [0x82, body.length >> 8, body.length];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}
const sequence = (...parts) => element(0x30, ...parts);

/** A key and a certificate for localhost, as a dev server makes them. Node can make no certificate, and Windows has no openssl. */
export function selfSigned() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = sequence('06082a8648ce3d040302');
  const name = sequence(element(0x31, sequence('0603550403', element(0x0c, Buffer.from('localhost')))));
  const validity = sequence(
    ...['200101000000Z', '490101000000Z'].map((time) => element(0x17, Buffer.from(time))),
  );
  const [version3, serial] = ['a003020102', '020101'];
  const body = sequence(
    version3,
    serial,
    ecdsaWithSha256,
    name,
    validity,
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
  );
  const certificate = sequence(body, ecdsaWithSha256, element(0x03, '00', sign('sha256', body, privateKey)));
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    cert: `-----BEGIN CERTIFICATE-----\n${certificate.toString('base64')}\n-----END CERTIFICATE-----\n`,
  };
}
