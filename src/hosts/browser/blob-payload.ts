import type { Payload, Survey } from "../../runtime/cache/survey.ts";
import { copyWith, replaceAll } from "../../runtime/cache/swap.ts";

/** A buffer of this size is stored as a blob: private windows refuse records past 127 MiB, and blobs read faster. */
const LARGE = 4 * 2 ** 20;

/** Stands in for a large buffer, or for a view of one. */
interface Slice {
  /** An index into `blobs`. */
  blob: number;
  view?: { type: string; offset: number; length: number };
}

export type Encoded = Payload & { blobs?: Blob[]; slices?: Slice[] };

type ViewConstructor = new (buffer: ArrayBuffer, offset: number, length: number) => ArrayBufferView;

export function moveBuffersToBlobs(payload: Payload, { buffers }: Survey): Encoded {
  const large: unknown[] = [...buffers].filter(({ byteLength }) => byteLength >= LARGE);
  if (large.length === 0) return payload;
  const slices: Slice[] = [];
  const copied = copyWith(payload, (value) => {
    const isView = ArrayBuffer.isView(value);
    const blob = large.indexOf(isView ? value.buffer : value);
    if (blob < 0) return undefined;
    const length = "length" in value ? Number(value.length) : (value as DataView).byteLength;
    slices.push({
      blob,
      view: isView
        ? { type: String(Reflect.get(value, Symbol.toStringTag)), offset: value.byteOffset, length }
        : undefined,
    });
    return slices.at(-1);
  });
  return { ...copied, slices, blobs: large.map((buffer) => new Blob([buffer as ArrayBuffer])) };
}

export async function restoreBuffers({ blobs = [], slices, ...payload }: Encoded): Promise<Payload> {
  const buffers = await Promise.all(blobs.map((blob) => blob.arrayBuffer()));
  const original = ({ blob, view }: Slice): unknown =>
    view
      ? new (Reflect.get(globalThis, view.type) as ViewConstructor)(
          buffers[blob] as ArrayBuffer,
          view.offset,
          view.length,
        )
      : buffers[blob];
  if (slices) replaceAll(payload, new Map(slices.map((slice) => [slice, original(slice)])));
  return payload;
}
