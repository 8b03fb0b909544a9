import * as twgl from "twgl.js";
import { type Frame, opacityOf, outlineWidthOf, widthOf } from "../../model/picture/frame";
import type { Layer, Picture, Positions } from "../../model/picture/picture";
import { fitCanvas } from "./canvas";
import { discShaders, lineShaders } from "./shaders";

interface Batch {
  layer: Layer;
  buffers: twgl.BufferInfo;
  count: number;
}

const corner = { numComponents: 2, data: new Float32Array([-1, -1, 1, -1, -1, 1, 1, 1]) };

/** Draws pictures with WebGL 2, one instanced call a layer. */
export class WebGLRenderer {
  readonly canvas: OffscreenCanvas;
  private readonly programs: Record<Layer["kind"], twgl.ProgramInfo>;
  private readonly swatch = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  private readonly colors = new Map<string, number[]>();
  private loaded: { picture: Picture; positions: Positions; batches: Batch[] } | undefined;

  /** Returns nothing where WebGL is missing or, unless `evenInSoftware`, where no graphics card does the work. */
  static create(evenInSoftware: boolean): WebGLRenderer | undefined {
    const attributes = { alpha: false, antialias: false, depth: false, failIfMajorPerformanceCaveat: !evenInSoftware };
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

  draw(picture: Picture, positions: Positions, frame: Frame): void {
    const { gl, canvas } = this;
    fitCanvas(canvas, frame);
    gl.viewport(0, 0, canvas.width, canvas.height);
    const [red, green, blue] = this.rgb(picture.background);
    gl.clearColor(red, green, blue, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (const { layer, buffers, count } of this.load(picture, positions)) {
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
  }

  private load(picture: Picture, positions: Positions): Batch[] {
    if (this.loaded?.picture === picture && this.loaded.positions === positions) return this.loaded.batches;
    for (const { buffers } of this.loaded?.batches ?? []) {
      for (const { buffer } of Object.values(buffers.attribs ?? {})) this.gl.deleteBuffer(buffer);
    }
    const batches = picture.layers.map((layer) => {
      const count = layer.kind === "lines" ? layer.pairs.length / 2 : layer.vertices.length;
      const arrays = { corner, ...instancesOf(layer, picture, positions) };
      return { layer, count, buffers: twgl.createBufferInfoFromArrays(this.gl, arrays) };
    });
    this.loaded = { picture, positions, batches };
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

function instancesOf(layer: Layer, { radii }: Picture, { points }: Positions): twgl.Arrays {
  /** Gathers `width` values on each side for every `step`th vertex of a list. */
  const gather = (sides: typeof points, width: number, list: Uint32Array, first = 0, step = 1) => {
    const data = new Float32Array((2 * width * list.length) / step);
    for (let i = first, at = 0; i < list.length; i += step) {
      for (const side of sides) for (let k = 0; k < width; k++) data[at++] = side[width * list[i] + k];
    }
    return { numComponents: 2 * width, data, divisor: 1 };
  };
  return layer.kind === "lines"
    ? { start: gather(points, 2, layer.pairs, 0, 2), end: gather(points, 2, layer.pairs, 1, 2) }
    : { centre: gather(points, 2, layer.vertices), radii: gather(radii, 1, layer.vertices) };
}

function isSoftware(gl: WebGL2RenderingContext): boolean {
  const name = gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER;
  return /swiftshader|llvmpipe|software|basic render/i.test(String(gl.getParameter(name)));
}
