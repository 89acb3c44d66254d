// Libraries that few runs need. Each is a bundle of its own, loaded on demand, so that the others start sooner.
import { createRequire } from "node:module";

const load = createRequire(import.meta.url);

export const sheetJs = () => load("#libraries/xlsx") as typeof import("@e965/xlsx");
export const fflate = () => load("#libraries/fflate") as typeof import("fflate");
export const iconv = () => load("#libraries/iconv") as typeof import("iconv-lite");
export const chardet = () => load("#libraries/chardet") as typeof import("chardet");
