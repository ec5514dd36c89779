// Writes zip archives, after PKWARE's APPNOTE.

import { deflateRawSync, gzipSync } from "node:zlib";

const little = (...fields) =>
  Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );

/** `files` maps names to contents. With `statedSize`, every entry claims to unpack to that. */
export function zip(files, statedSize) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [text, content] of Object.entries(files)) {
    const [name, data] = [Buffer.from(text), Buffer.from(content)];
    const packed = deflateRawSync(data);
    // A gzip ends with the same checksum that a zip needs.
    const crc = gzipSync(data).subarray(-8).readUInt32LE();
    const shared = little(
      [2, 20],
      [2, 0x800],
      [2, 8],
      [4, 0x210000],
      [4, crc],
      [4, packed.length],
      [4, statedSize ?? data.length],
      [2, name.length],
      [2, 0],
    );
    bodies.push(Buffer.concat([little([4, 0x04034b50]), shared, name, packed]));
    directory.push(
      Buffer.concat([little([4, 0x02014b50], [2, 20]), shared, little([6, 0], [4, 0], [4, offset]), name]),
    );
    offset += bodies.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = little(
    [4, 0x06054b50],
    [4, 0],
    [2, bodies.length],
    [2, bodies.length],
    [4, listing.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...bodies, listing, end]);
}
