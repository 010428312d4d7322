import { Deserializer, Serializer } from "node:v8";
import type { Payload, Survey } from "../../../runtime/cache/survey.ts";
import { copyWith, replaceAll } from "../../../runtime/cache/swap.ts";

/** A buffer of this size is a part of its own, which is written and read with no copy. */
const LARGE = 2 ** 20;

/** Stands in for a `Blob` or `File`, which V8 cannot serialize. */
interface BlobRecord {
  bytes?: ArrayBuffer;
  type: string;
  name?: string;
  lastModified?: number;
}

type Encoded = Payload & { blobs?: BlobRecord[] };

/** The first part is V8's serialization. The others are its large buffers. */
export async function serializePayload(whole: Payload, { buffers, pooled, hasBlobs }: Survey): Promise<Uint8Array[]> {
  const ownCopy = (value: object): object | undefined =>
    pooled.has(value) ? new Uint8Array(value as Buffer) : undefined;
  const payload = pooled.size > 0 ? copyWith(whole, ownCopy) : whole;
  const large = hasBlobs ? [] : [...buffers].filter(({ byteLength }) => byteLength >= LARGE);
  const serializer = new Serializer();
  serializer.writeHeader();
  large.forEach((buffer, id) => serializer.transferArrayBuffer(id, buffer));
  serializer.writeValue(hasBlobs ? await withoutBlobs(payload) : payload);
  return [serializer.releaseBuffer(), ...large.map((buffer) => new Uint8Array(buffer))];
}

export function deserializePayload([main = new Uint8Array(), ...large]: Uint8Array<ArrayBuffer>[]): Payload {
  const deserializer = new Deserializer(main);
  deserializer.readHeader();
  large.forEach(({ buffer }, id) => deserializer.transferArrayBuffer(id, buffer));
  const { blobs, ...payload } = deserializer.readValue() as Encoded;
  if (blobs) replaceAll(payload, new Map(blobs.map((record) => [record, toBlob(record)])));
  return payload;
}

async function withoutBlobs(payload: Payload): Promise<Encoded> {
  const records = new Map<Blob, BlobRecord>();
  const encoded = copyWith(payload, (value) => {
    if (!(value instanceof Blob)) return undefined;
    const file = value instanceof File ? { name: value.name, lastModified: value.lastModified } : {};
    return records.set(value, { type: value.type, ...file }).get(value);
  });
  for (const [blob, record] of records) record.bytes = await blob.arrayBuffer();
  return { ...encoded, blobs: [...records.values()] };
}

function toBlob({ bytes = new ArrayBuffer(0), type, name, lastModified }: BlobRecord): Blob {
  return name === undefined ? new Blob([bytes], { type }) : new File([bytes], name, { type, lastModified });
}
