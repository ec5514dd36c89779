import { SCRIPT_URL } from "./home.js";

/**
 * Runs a classic script of the site, which needs no CORS header and loads from disk.
 * It hands its result over as the property `gives` of its own element.
 */
export function fromScript<T>(file: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: new URL(file, SCRIPT_URL).href });
    const settle = (): void => {
      const { gives } = script as { gives?: T };
      script.remove();
      if (gives) resolve(gives);
      else reject(new Error(`${file} could not be loaded.`));
    };
    script.addEventListener("load", settle);
    script.addEventListener("error", settle);
    document.head.append(script);
  });
}
