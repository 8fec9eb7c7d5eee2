/** What the first bytes of an entity show. */
export interface Sniffed {
  /** The encoding, or null for any that writes ASCII as ASCII. */
  readonly encoding: string | null;
  /** The length of the byte order mark. */
  readonly bomLength: number;
  /** Set if the input is in a format that the parser cannot read, such as gzip. Describes it for the error message. */
  readonly unsupported?: string;
}

/** Enough for a byte order mark and `<?xml `. */
const BYTES_TO_SNIFF = 9;
const ANY = -1;

const compressed = (format: string): Sniffed => ({
  encoding: null,
  bomLength: 0,
  unsupported: `${format} data; read it through a pipe, as in ${format} -dc FILE | xmlpipe check`,
});

// Appendix F of XML 1.0. A longer signature comes before one that it starts with.
const SIGNATURES: [number[], Sniffed][] = [
  [[0xef, 0xbb, 0xbf], { encoding: "UTF-8", bomLength: 3 }],
  [[0xff, 0xfe, 0, 0], { encoding: "UTF-32LE", bomLength: 4 }],
  [[0, 0, 0xfe, 0xff], { encoding: "UTF-32BE", bomLength: 4 }],
  [[0xff, 0xfe], { encoding: "UTF-16LE", bomLength: 2 }],
  [[0xfe, 0xff], { encoding: "UTF-16BE", bomLength: 2 }],
  [[0x3c, 0, 0, 0], { encoding: "UTF-32LE", bomLength: 0 }],
  [[0, 0, 0, 0x3c], { encoding: "UTF-32BE", bomLength: 0 }],
  [[0x3c, 0, ANY, ANY], { encoding: "UTF-16LE", bomLength: 0 }],
  [[0, 0x3c, ANY, ANY], { encoding: "UTF-16BE", bomLength: 0 }],
  [
    [0x1f, 0x8b],
    {
      encoding: null,
      bomLength: 0,
      unsupported: "gzip data; decompress it first, as decompress and openFile do",
    },
  ],
  [
    [0x50, 0x4b, 3, 4],
    {
      encoding: null,
      bomLength: 0,
      unsupported: "a zip archive, as .docx and .xlsx files are; unpack it and read the XML inside",
    },
  ],
  [[0x42, 0x5a, 0x68, ANY, 0x31, 0x41, 0x59, 0x26, 0x53], compressed("bzip2")],
  [[0xfd, 0x37, 0x7a, 0x58, 0x5a, 0], compressed("xz")],
  [[0x28, 0xb5, 0x2f, 0xfd], compressed("zstd")],
  [
    [0x4c, 0x6f, 0xa7, 0x94],
    { encoding: null, bomLength: 0, unsupported: "in EBCDIC; convert it to UTF-8 first" },
  ],
];
const ASCII_FAMILY: Sniffed = { encoding: null, bomLength: 0 };

/** What the first bytes show, or null if it takes more of them to tell. */
export function sniff(bytes: Uint8Array, last: boolean): Sniffed | null {
  const startsPlainly = bytes[0] === 0x3c && bytes[1] > 0;
  // A short first tag such as <a> must not wait for more input.
  if (bytes.length < BYTES_TO_SNIFF && !last && !(startsPlainly && bytes.includes(0x3e))) return null;
  if (startsPlainly) return ASCII_FAMILY;
  const match = SIGNATURES.find(([start]) =>
    start.every((byte, i) => i < bytes.length && (byte === ANY || byte === bytes[i])),
  );
  return match?.[1] ?? ASCII_FAMILY;
}
