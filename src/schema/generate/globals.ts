/**
 * Names that a declaration must not have: the globals of JavaScript and Node, those of browsers that
 * an API might use, TypeScript's utility types, and what the source imports. The list is fixed, so
 * that the source does not depend on where it is generated.
 */
export const RESERVED = new Set(
  `AggregateError Array ArrayBuffer AsyncDisposableStack AsyncIterator Atomics BigInt BigInt64Array
  BigUint64Array Boolean DataView Date DisposableStack Error EvalError FinalizationRegistry
  Float16Array Float32Array Float64Array Function Infinity Int8Array Int16Array Int32Array Intl
  Iterator JSON Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set
  SharedArrayBuffer String SuppressedError Symbol SyntaxError Temporal TypeError URIError Uint8Array
  Uint8ClampedArray Uint16Array Uint32Array WeakMap WeakRef WeakSet WebAssembly

  AbortController AbortSignal Blob BroadcastChannel Buffer ByteLengthQueuingStrategy CloseEvent
  CompressionStream CountQueuingStrategy Crypto CryptoKey CustomEvent DOMException
  DecompressionStream ErrorEvent Event EventSource EventTarget File FormData Headers MessageChannel
  MessageEvent MessagePort Navigator Performance PerformanceEntry PerformanceMark PerformanceMeasure
  PerformanceObserver PerformanceObserverEntryList PerformanceResourceTiming QuotaExceededError
  ReadableByteStreamController ReadableStream ReadableStreamBYOBReader ReadableStreamBYOBRequest
  ReadableStreamDefaultController ReadableStreamDefaultReader Request Response Storage SubtleCrypto
  TextDecoder TextDecoderStream TextEncoder TextEncoderStream TransformStream
  TransformStreamDefaultController URL URLPattern URLSearchParams WebSocket WritableStream
  WritableStreamDefaultController WritableStreamDefaultWriter

  Animation Audio Cache Clipboard Comment Credential Document Element FileList Geolocation Highlight
  History Image ImageData Location Lock MediaList MediaSource MediaStream MimeType Navigation Node
  NodeList Notification Option PaymentAddress PaymentRequest PaymentResponse Permissions
  PermissionStatus Plugin ProgressEvent PushSubscription Range Report Scheduler Screen Selection
  StyleSheet Text TextTrack TimeRanges Touch Window Worker

  Awaited Capitalize Exclude Extract InstanceType Iterable Lowercase NonNullable Omit Parameters
  Partial Pick PropertyKey Readonly Record Required ReturnType Uppercase

  ArrayMaxSize ArrayMinSize ArrayUnique Attr IsNegative IsPositive Mapper Matches Max MaxLength Min
  MinLength Model Obj Ref Type TypeLike`.split(/\s+/),
);
