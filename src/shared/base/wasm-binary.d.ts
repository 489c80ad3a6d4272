/** The build writes such a module beside each `assembly/` folder. It holds the binary in base64. */
declare module '*.wasm.js' {
  const binary: string;
  export default binary;
}
