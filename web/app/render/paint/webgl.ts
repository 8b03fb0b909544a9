import * as twgl from "twgl.js";
import type { Layer, Lines, Positions, Sheet } from "../../model/drawing/drawing";
import { type Frame, opacityOf, outlineWidthOf, widthOf } from "../../model/drawing/frame";
import { fitCanvas } from "./canvas";
import { discShaders, lineShaders } from "./shaders";

interface Batch {
  layer: Layer;
  buffers: twgl.BufferInfo;
  count: number;
}

const corner = { numComponents: 2, data: new Float32Array([-1, -1, 1, -1, -1, 1, 1, 1]) };

/** Draws lines and discs with WebGL 2 on a transparent canvas, in one instanced call per layer. */
export class WebGLRenderer {
  readonly canvas: OffscreenCanvas;
  private readonly programs: Record<Layer["kind"], twgl.ProgramInfo>;
  private readonly swatch = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  private readonly colors = new Map<string, number[]>();
  private loaded: (Sheet & { batches: Batch[] }) | undefined;

  /** Returns nothing where WebGL is missing or, unless `evenInSoftware`, where no graphics card does the work. */
  static create(evenInSoftware: boolean): WebGLRenderer | undefined {
    const attributes = { antialias: false, depth: false, failIfMajorPerformanceCaveat: !evenInSoftware };
    const gl = new OffscreenCanvas(1, 1).getContext("webgl2", attributes);
    if (!gl || (!evenInSoftware && isSoftware(gl))) return undefined;
    const [lines, discs] = [lineShaders, discShaders].map((shaders) => twgl.createProgramInfo(gl, shaders));
    return lines && discs ? new WebGLRenderer(gl, { lines, discs }) : undefined;
  }

  private constructor(
    private readonly gl: WebGL2RenderingContext,
    programs: Record<Layer["kind"], twgl.ProgramInfo>,
  ) {
    this.canvas = gl.canvas as OffscreenCanvas;
    this.programs = programs;
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  get lost(): boolean {
    return this.gl.isContextLost();
  }

  draw(sheet: Sheet, frame: Frame): OffscreenCanvas {
    const { gl, canvas } = this;
    fitCanvas(canvas, frame);
    gl.viewport(0, 0, canvas.width, canvas.height);
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (const { layer, buffers, count } of this.load(sheet)) {
      const opacity = opacityOf(layer, frame);
      if (opacity === 0) continue;
      const program = this.programs[layer.kind];
      const look =
        layer.kind === "lines"
          ? { width: widthOf(layer, frame) }
          : { outline: outlineWidthOf(layer, frame), outlineColor: this.rgb(layer.outline?.color ?? layer.color) };
      const { scale, blend, markScale, pixelRatio } = frame;
      const view = {
        size: [frame.width, frame.height],
        offset: [frame.x, frame.y],
        scale,
        blend,
        markScale,
        pixelRatio,
      };
      gl.useProgram(program.program);
      twgl.setBuffersAndAttributes(gl, program, buffers);
      twgl.setUniforms(program, { ...view, ...look, color: this.rgb(layer.color), opacity });
      gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, count);
    }
    return canvas;
  }

  private load({ drawing, positions }: Sheet): Batch[] {
    if (this.loaded?.drawing === drawing && this.loaded.positions === positions) return this.loaded.batches;
    for (const { buffers } of this.loaded?.batches ?? []) {
      for (const { buffer } of Object.values(buffers.attribs ?? {})) this.gl.deleteBuffer(buffer);
    }
    const batches = drawing.layers.map((layer) => {
      const { count, arrays } =
        layer.kind === "lines" ? segmentsOf(layer, positions) : discsOf(layer.vertices, drawing.radii, positions);
      return { layer, count, buffers: twgl.createBufferInfoFromArrays(this.gl, { corner, ...arrays }) };
    });
    this.loaded = { drawing, positions, batches };
    return batches;
  }

  /** Parses any CSS colour by drawing it. */
  private rgb(color: string): number[] {
    let rgb = this.colors.get(color);
    if (!rgb && this.swatch) {
      this.swatch.fillStyle = color;
      this.swatch.fillRect(0, 0, 1, 1);
      rgb = Array.from(this.swatch.getImageData(0, 0, 1, 1).data.subarray(0, 3), (channel) => channel / 255);
      this.colors.set(color, rgb);
    }
    return rgb ?? [0, 0, 0];
  }
}

const instanced = (numComponents: number, data: Float32Array) => ({ numComponents, data, divisor: 1 });

/** An instance per straight segment. A point is its place on both sides; a bend has the same on each. */
function segmentsOf({ pairs, bends }: Lines, { points: [a, b] }: Positions) {
  const count = pairs.length / 2 + (bends?.points.length ?? 0) / 2;
  const [start, end] = [new Float32Array(4 * count), new Float32Array(4 * count)];
  const put = (data: Float32Array, segment: number, original: Float32Array, gates: Float32Array, point: number) => {
    for (let axis = 0; axis < 2; axis++) {
      data[4 * segment + axis] = original[2 * point + axis];
      data[4 * segment + 2 + axis] = gates[2 * point + axis];
    }
  };
  for (let line = 0, segment = 0; 2 * line < pairs.length; line++) {
    put(start, segment, a, b, pairs[2 * line]);
    for (let i = bends?.starts[line] ?? 0; bends && i < bends.starts[line + 1]; i++) {
      put(end, segment++, bends.points, bends.points, i);
      put(start, segment, bends.points, bends.points, i);
    }
    put(end, segment++, a, b, pairs[2 * line + 1]);
  }
  // A segment that touches a gap collapses onto its other end.
  for (let i = 0; i < 4 * count; i += 4) {
    if (!Number.isNaN(start[i] + end[i])) continue;
    const [sound, gap] = Number.isNaN(start[i]) ? [end, start] : [start, end];
    gap.set(sound.subarray(i, i + 4), i);
  }
  return { count, arrays: { start: instanced(4, start), end: instanced(4, end) } };
}

function discsOf(marks: Uint32Array, radii: Positions["points"], { points }: Positions) {
  const gather = (sides: typeof points, width: number) => {
    const data = new Float32Array(2 * width * marks.length);
    let at = 0;
    for (const mark of marks)
      for (const side of sides) for (let k = 0; k < width; k++) data[at++] = side[width * mark + k];
    return instanced(2 * width, data);
  };
  return { count: marks.length, arrays: { centre: gather(points, 2), radii: gather(radii, 1) } };
}

function isSoftware(gl: WebGL2RenderingContext): boolean {
  const name = gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER;
  return /swiftshader|llvmpipe|software|basic render/i.test(String(gl.getParameter(name)));
}
