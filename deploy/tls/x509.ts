// The bundle of the certificate library, which needs the polyfill first.
import "reflect-metadata";

export * from "@peculiar/x509";
