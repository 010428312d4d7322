import { rgb } from "d3-color";
import { encode } from "fast-png";
import { toBase64 } from "../../common/text.ts";

interface Pixels {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}

/** As much of a canvas as Observable Plot needs for colour ramps and rasters: rectangles, pixels, and a PNG of them. */
export class LightCanvas {
  width = 300;
  height = 150;
  #context: LightContext | undefined;

  getContext(): LightContext {
    return (this.#context ??= new LightContext(blankPixels(this.width, this.height)));
  }

  toDataURL(): string {
    const { pixels } = this.getContext();
    return pixels.data.length > 0 ? `data:image/png;base64,${toBase64(encode(pixels))}` : "data:,";
  }
}

class LightContext {
  fillStyle = "black";
  globalAlpha = 1;
  readonly pixels: Pixels;
  readonly createImageData = blankPixels;

  constructor(pixels: Pixels) {
    this.pixels = pixels;
  }

  /** It replaces what was there, and does not blend. */
  fillRect(x: number, y: number, width: number, height: number): void {
    const { r, g, b, opacity } = rgb(withCommas(String(this.fillStyle)));
    if (Number.isNaN(opacity) && !/^(?:none|currentcolor)$/i.test(this.fillStyle)) {
      throw new TypeError(
        `The kernel cannot paint the colour ${this.fillStyle}. Give it by name, in hex, or as rgb() or hsl(), or plot in a %wasm cell`,
      );
    }
    const alpha = Number.isNaN(opacity) ? Number(this.fillStyle !== "none") : opacity;
    const colour = [r, g, b, alpha * this.globalAlpha * 255];
    this.#each(x, y, width, height, (at) => this.pixels.data.set(colour, at));
  }

  clearRect(x: number, y: number, width: number, height: number): void {
    this.#each(x, y, width, height, (at) => this.pixels.data.fill(0, at, at + 4));
  }

  getImageData(x: number, y: number, width: number, height: number): Pixels {
    const image = blankPixels(width, height);
    this.#each(x, y, width, height, (at, within) => image.data.set(this.pixels.data.subarray(at, at + 4), within));
    return image;
  }

  putImageData({ width, height, data }: Pixels, x: number, y: number): void {
    this.#each(x, y, width, height, (at, within) => this.pixels.data.set(data.subarray(within, within + 4), at));
  }

  /** Gives each pixel's offset in the canvas, and in the rectangle. */
  #each(left: number, top: number, width: number, height: number, visit: (at: number, within: number) => void): void {
    for (let y = Math.max(top, 0); y < Math.min(top + height, this.pixels.height); y++) {
      for (let x = Math.max(left, 0); x < Math.min(left + width, this.pixels.width); x++) {
        visit((y * this.pixels.width + x) * 4, ((y - top) * width + x - left) * 4);
      }
    }
  }
}

function blankPixels(width: number, height: number): Pixels {
  return { width, height, data: new Uint8ClampedArray(width * height * 4) };
}

/** d3 reads `rgba(0, 0, 255, 0.5)`, and not `rgb(0 0 255 / 0.5)`. */
function withCommas(colour: string): string {
  const [, space, values] = /^(rgb|hsl)a?\(([^,)]+)\)$/.exec(colour.trim()) ?? [];
  const parts = values
    ?.trim()
    .replace("deg", "")
    .split(/[\s/]+/);
  if (!parts) return colour;
  const alpha = parts[3]?.endsWith("%") ? parseFloat(parts[3]) / 100 : (parts[3] ?? 1);
  return `${space}a(${parts.slice(0, 3).join()},${alpha})`;
}
