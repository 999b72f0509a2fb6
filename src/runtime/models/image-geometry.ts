/** @quirk image-shapes: The reference refuses a shape that the family of an image model does not draw. */
export interface Geometry {
  readonly ratios: readonly string[];
  readonly tiers: readonly string[];
  /** It draws no transparent background. */
  readonly isOpaque?: true;
  drawsExactly(width: number, height: number): boolean;
}

const ratios = (...proportions: string[]): string[] => [
  "square",
  ...proportions.flatMap((proportion) => [
    `landscape_${proportion}`,
    `portrait_${proportion.split("_").reverse().join("_")}`,
  ]),
];
const among =
  (...sizes: string[]) =>
  (width: number, height: number) =>
    sizes.includes(`${width}x${height}`);

const COMMON = ["4_3", "3_2", "16_9"];
const GEMINI_SIZES = "1024x1024 2048x2048 4096x4096".split(" ");

const gemini = (tiers: string[], ...extremes: string[]): Geometry => ({
  ratios: [...ratios(...COMMON, ...extremes), "landscape_21_9"],
  tiers,
  drawsExactly: among(...GEMINI_SIZES.slice(0, tiers.length)),
});

const FAMILIES: readonly (readonly [RegExp, Geometry])[] = [
  [
    /^gpt-image-1/,
    { ratios: ratios("3_2"), tiers: ["1k"], drawsExactly: among("1024x1024", "1536x1024", "1024x1536") },
  ],
  [
    /^gpt-image-2/,
    {
      ratios: ratios(...COMMON, "21_9"),
      tiers: ["1k", "2k"],
      isOpaque: true,
      drawsExactly(width, height) {
        const [long, short, pixels] = [Math.max(width, height), Math.min(width, height), width * height];
        return (
          width % 16 === 0 &&
          height % 16 === 0 &&
          long < 3840 &&
          long <= 3 * short &&
          pixels >= 655_360 &&
          pixels <= 8_294_400
        );
      },
    },
  ],
  [/^flux-|^fast-lightning-sdxl$/, { ratios: ratios("4_3", "16_9", "21_9"), tiers: ["1k"], drawsExactly: among() }],
  [/^nano-banana$/, gemini(["1k"])],
  [/^nano-banana-pro$/, gemini(["1k", "2k", "4k"])],
  [/^nano-banana-2$/, gemini(["1k", "2k", "4k"], "4_1", "8_1")],
  [/^nano-banana-2-lite$/, gemini(["1k"], "4_1", "8_1")],
  [/^qwen-image$/, { ratios: ratios(...COMMON), tiers: ["1k"], drawsExactly: among() }],
];

/** Undefined for a model of no known family, whose shapes are not checked. */
export const geometryOf = (handle: string): Geometry | undefined => FAMILIES.find(([names]) => names.test(handle))?.[1];
