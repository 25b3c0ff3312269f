package java

import "needlint/internal/support/wordset"

// packageRoots holds the usual first parts of a package's name.
var packageRoots = wordset.Of(`java javax jakarta jdk sun com org net io de dev edu android androidx okhttp3 redis software`)

var javaLang = wordset.Of(`
AbstractMethodError Appendable ArithmeticException ArrayIndexOutOfBoundsException ArrayStoreException AssertionError AutoCloseable
Boolean Byte CharSequence Character Class ClassCastException ClassLoader ClassNotFoundException CloneNotSupportedException Cloneable
Comparable Deprecated Double Enum Error Exception ExceptionInInitializerError Float FunctionalInterface IO IllegalAccessError
IllegalAccessException IllegalArgumentException IllegalCallerException IllegalMonitorStateException IllegalStateException
IllegalThreadStateException IndexOutOfBoundsException InstantiationException Integer InternalError InterruptedException Iterable
LinkageError Long MatchException Math NegativeArraySizeException NoClassDefFoundError NoSuchFieldError NoSuchFieldException
NoSuchMethodError NoSuchMethodException NullPointerException Number NumberFormatException Object OutOfMemoryError Override Process
ProcessBuilder ProcessHandle Readable Record ReflectiveOperationException Runnable Runtime RuntimeException SafeVarargs
SecurityException Short StackOverflowError StackTraceElement StrictMath String StringBuffer StringBuilder
StringIndexOutOfBoundsException SuppressWarnings System Thread ThreadGroup ThreadLocal Throwable TypeNotPresentException
UnsatisfiedLinkError UnsupportedOperationException VirtualMachineError Void WrongThreadException`)

const (
	checked   = "Exception"
	unchecked = "RuntimeException"
	inOut     = "IOException"
)

var ancestors = map[string]string{
	checked: "Throwable", "Error": "Throwable", "AssertionError": "Error", "OutOfMemoryError": "Error", "InternalError": "Error",

	unchecked: checked, inOut: checked, "InterruptedException": checked, "TimeoutException": checked, "ExecutionException": checked,
	"SQLException": checked, "ParseException": checked, "URISyntaxException": checked, "GeneralSecurityException": checked,
	"CloneNotSupportedException": checked, "ReflectiveOperationException": checked,
	"ClassNotFoundException": "ReflectiveOperationException", "NoSuchMethodException": "ReflectiveOperationException",
	"NoSuchAlgorithmException": "GeneralSecurityException",

	"ArithmeticException": unchecked, "ClassCastException": unchecked, "CompletionException": unchecked,
	"ConcurrentModificationException": unchecked, "DateTimeException": unchecked, "IllegalArgumentException": unchecked,
	"IllegalStateException": unchecked, "IndexOutOfBoundsException": unchecked, "NoSuchElementException": unchecked,
	"NullPointerException": unchecked, "RejectedExecutionException": unchecked, "SecurityException": unchecked,
	"UncheckedIOException": unchecked, "UnsupportedOperationException": unchecked,
	"NumberFormatException": "IllegalArgumentException", "InvalidPathException": "IllegalArgumentException",
	"CancellationException": "IllegalStateException", "DateTimeParseException": "DateTimeException",
	"ArrayIndexOutOfBoundsException": "IndexOutOfBoundsException", "StringIndexOutOfBoundsException": "IndexOutOfBoundsException",

	"EOFException": inOut, "FileNotFoundException": inOut, "FileSystemException": inOut, "InterruptedIOException": inOut,
	"MalformedURLException": inOut, "ProtocolException": inOut, "SocketException": inOut, "UnknownHostException": inOut,
	"UnsupportedEncodingException": inOut, "ZipException": inOut, "ClosedChannelException": inOut,
	"AccessDeniedException": "FileSystemException", "FileAlreadyExistsException": "FileSystemException",
	"NoSuchFileException": "FileSystemException", "ConnectException": "SocketException", "SocketTimeoutException": "InterruptedIOException",
}
