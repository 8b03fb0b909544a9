import { growingRadius } from "../../model/drawing/frame";

// Each mark is one instance of a square with corners at ±1. A point holds its place in the original in xy
// and among the gates in zw, so a toggle or a move of the camera changes only uniforms. Lengths are CSS pixels.

const vertexHead = `#version 300 es
in vec2 corner;
uniform vec2 size, offset;
uniform float scale, blend, pixelRatio;
vec2 pixelOf(vec4 point) { return mix(point.xy, point.zw, blend) * scale + offset; }
vec4 clipOf(vec2 pixel) { return vec4((2.0 * pixel / size - 1.0) * vec2(1.0, -1.0), 0.0, 1.0); }
`;

const fragmentHead = `#version 300 es
precision highp float;
uniform vec3 color;
uniform float opacity, pixelRatio;
out vec4 ink;
// The share of a device pixel that lies within a reach of something at a distance.
float within(float reach, float away) { return clamp((reach - away) * pixelRatio + 0.5, 0.0, 1.0); }
`;

export const lineShaders = [
  `${vertexHead}
in vec4 start, end;
uniform float width;
// How far a pixel lies along the line from its middle, and across it.
out vec2 fromMiddle;
out float halfLength;
void main() {
  vec2 a = pixelOf(start), b = pixelOf(end);
  halfLength = max(distance(a, b), 1e-6) / 2.0;
  vec2 along = (b - a) / (2.0 * halfLength);
  fromMiddle = corner * (vec2(halfLength, 0.0) + width / 2.0 + 0.5 / pixelRatio);
  gl_Position = clipOf((a + b) / 2.0 + fromMiddle.x * along + fromMiddle.y * vec2(-along.y, along.x));
}`,
  `${fragmentHead}
uniform float width;
in vec2 fromMiddle;
in float halfLength;
void main() {
  float away = length(vec2(max(abs(fromMiddle.x) - halfLength, 0.0), fromMiddle.y));
  ink = vec4(color, 1.0) * opacity * (within(width / 2.0, away) - within(-width / 2.0, away));
}`,
];

export const discShaders = [
  `${vertexHead}
in vec4 centre;
in vec2 radii;
uniform float markScale, outline;
out vec2 fromCentre;
out float radius;
void main() {
  radius = mix(radii.x, radii.y, blend);
  radius = markScale < 1.0 ? radius * markScale : radius + min(radius, ${growingRadius.toFixed(2)}) * (markScale - 1.0);
  fromCentre = corner * (radius + outline / 2.0 + 0.5 / pixelRatio);
  gl_Position = clipOf(pixelOf(centre) + fromCentre);
}`,
  `${fragmentHead}
uniform vec3 outlineColor;
uniform float outline;
in vec2 fromCentre;
in float radius;
void main() {
  float away = length(fromCentre);
  float rim = within(radius + outline / 2.0, away) - within(radius - outline / 2.0, away);
  ink = opacity * mix(vec4(color, 1.0) * within(radius, away), vec4(outlineColor, 1.0), rim);
}`,
];
