package ecmascript

import "needlint/internal/support/wordset"

var nodeModules = wordset.Of(`assert async_hooks buffer child_process cluster crypto dgram diagnostics_channel dns events fs http
http2 https inspector module net os path perf_hooks process querystring readline repl stream string_decoder timers tls tty url
util v8 vm worker_threads zlib`)

var globals = wordset.Of(`
AbortController AbortSignal AggregateError Array ArrayBuffer Atomics BigInt Blob Boolean Buffer Bun DOMException DataView Date Deno
Error EvalError Event EventSource EventTarget File FileReader FileSystemDirectoryHandle FileSystemFileHandle
FileSystemWritableFileStream Float32Array Float64Array FormData Function HTMLElement Headers Infinity Int16Array Int32Array Int8Array
Intl JSON Map Math NaN Number Object Promise Proxy RTCPeerConnection RangeError ReadableStream ReferenceError Reflect RegExp Request
Response Set String SuppressedError Symbol SyntaxError TextDecoder TextEncoder TransformStream TypeError URIError URL URLSearchParams
Uint16Array Uint32Array Uint8Array WeakMap WeakRef WeakSet WebAssembly WebSocket WebTransport Worker WritableStream XMLHttpRequest
$ jQuery axios atob btoa clearInterval clearTimeout console crypto decodeURI decodeURIComponent document encodeURI encodeURIComponent
fetch indexedDB isFinite isNaN localStorage navigator parseFloat parseInt performance process queueMicrotask sessionStorage
setImmediate setInterval setTimeout showDirectoryPicker showOpenFilePicker showSaveFilePicker structuredClone`)

var ancestors = map[string]string{
	"AggregateError": "Error", "AssertionError": "Error", "DOMException": "Error", "EvalError": "Error", "RangeError": "Error",
	"ReferenceError": "Error", "SuppressedError": "Error", "SyntaxError": "Error", "TypeError": "Error", "URIError": "Error",
	"BadRequestException": "HttpException", "ConflictException": "HttpException", "ForbiddenException": "HttpException",
	"NotFoundException": "HttpException", "UnauthorizedException": "HttpException", "HttpException": "Error",
}
