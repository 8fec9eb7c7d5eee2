export { builtIn, forgetLastStat, webClasses } from "./built-ins";
export { hasRoomForText, heapFault, HeapWatch, LONGEST_STRING, TEXT_PER_TREE } from "./heap-watch";
export { utf8Decoder, utf8Encoder } from "./utf8";
