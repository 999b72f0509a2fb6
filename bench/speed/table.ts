/** The most that ten times the work may cost. */
export const MOST_TIMES = 13;

let allMet = true;

export function row(measure: string, result: string, target = "", isMet = true): void {
  allMet &&= isMet;
  console.log(`| ${measure} | ${result} | ${target}${isMet ? "" : " (missed)"} |`);
}

export const areTargetsMet = (): boolean => allMet;
