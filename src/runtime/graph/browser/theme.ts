const { dataset } = document.documentElement;

export function setTheme(theme: "light" | "dark"): void {
  dataset.theme = theme;
}

/** Until it is set, the theme is the system's. */
export function toggleTheme(): void {
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  setTheme(isDark ? "light" : "dark");
}
