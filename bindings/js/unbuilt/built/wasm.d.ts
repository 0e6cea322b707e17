/** The compiled engine. */
declare const base64: string;
export default base64;
