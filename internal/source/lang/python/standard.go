package python

import "needlint/internal/support/wordset"

var standardModules = wordset.Of(`
__future__ abc aifc annotationlib antigravity argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb
binascii bisect builtins bz2 cProfile calendar cgi cgitb chunk cmath cmd code codecs codeop collections colorsys
compileall compression concurrent configparser contextlib contextvars copy copyreg crypt csv ctypes curses
dataclasses datetime dbm decimal difflib dis distutils doctest email encodings ensurepip enum errno faulthandler
fcntl filecmp fileinput fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib grp
gzip hashlib heapq hmac html http idlelib imaplib imghdr imp importlib inspect io ipaddress itertools json keyword
lib2to3 linecache locale logging lzma mailbox mailcap marshal math mimetypes mmap modulefinder msilib msvcrt
multiprocessing netrc nis nntplib nt ntpath nturl2path numbers opcode operator optparse os ossaudiodev pathlib pdb
pickle pickletools pipes pkgutil platform plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile
pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib resource rlcompleter runpy sched secrets
select selectors shelve shlex shutil signal site smtpd smtplib sndhdr socket socketserver spwd sqlite3 sre_compile
sre_constants sre_parse ssl stat statistics string stringprep struct subprocess sunau symtable sys sysconfig syslog
tabnanny tarfile telnetlib tempfile termios textwrap this threading time timeit tkinter token tokenize tomllib trace
traceback tracemalloc tty turtle turtledemo types typing unicodedata unittest urllib uu uuid venv warnings wave
weakref webbrowser winreg winsound wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo`)

var builtins = wordset.Of(`
ArithmeticError AssertionError AttributeError BaseException BaseExceptionGroup BlockingIOError BrokenPipeError
BufferError BytesWarning ChildProcessError ConnectionAbortedError ConnectionError ConnectionRefusedError
ConnectionResetError DeprecationWarning EOFError Ellipsis EncodingWarning EnvironmentError Exception ExceptionGroup
FileExistsError FileNotFoundError FloatingPointError FutureWarning GeneratorExit IOError ImportError ImportWarning
IndentationError IndexError InterruptedError IsADirectoryError KeyError KeyboardInterrupt LookupError MemoryError
ModuleNotFoundError NameError NotADirectoryError NotImplemented NotImplementedError OSError OverflowError
PendingDeprecationWarning PermissionError ProcessLookupError PythonFinalizationError RecursionError ReferenceError
ResourceWarning RuntimeError RuntimeWarning StopAsyncIteration StopIteration SyntaxError SyntaxWarning SystemError
SystemExit TabError TimeoutError TypeError UnboundLocalError UnicodeDecodeError UnicodeEncodeError UnicodeError
UnicodeTranslateError UnicodeWarning UserWarning ValueError Warning ZeroDivisionError __import__ abs aiter all anext
any ascii bin bool breakpoint bytearray bytes callable chr classmethod compile complex delattr dict dir divmod
enumerate eval exec exit filter float format frozenset getattr globals hasattr hash help hex id input int isinstance
issubclass iter len list locals map max memoryview min next object oct open ord pow print property quit range repr
reversed round set setattr slice sorted staticmethod str sum super tuple type vars zip`)

var ancestors = map[string]string{
	"ArithmeticError": "Exception", "AssertionError": "Exception", "AttributeError": "Exception",
	"BaseExceptionGroup": "BaseException", "BlockingIOError": "OSError", "BrokenPipeError": "ConnectionError",
	"BufferError": "Exception", "ChildProcessError": "OSError", "ConnectionAbortedError": "ConnectionError",
	"ConnectionError": "OSError", "ConnectionRefusedError": "ConnectionError",
	"ConnectionResetError": "ConnectionError", "EOFError": "Exception", "EnvironmentError": "OSError",
	"Exception": "BaseException", "ExceptionGroup": "BaseExceptionGroup", "FileExistsError": "OSError",
	"FileNotFoundError": "OSError", "FloatingPointError": "ArithmeticError", "GeneratorExit": "BaseException",
	"IOError": "OSError", "ImportError": "Exception", "IndentationError": "SyntaxError",
	"IndexError": "LookupError", "InterruptedError": "OSError", "IsADirectoryError": "OSError",
	"KeyError": "LookupError", "KeyboardInterrupt": "BaseException", "LookupError": "Exception",
	"MemoryError": "Exception", "ModuleNotFoundError": "ImportError", "NameError": "Exception",
	"NotADirectoryError": "OSError", "NotImplementedError": "RuntimeError", "OSError": "Exception",
	"OverflowError": "ArithmeticError", "PermissionError": "OSError", "ProcessLookupError": "OSError",
	"RecursionError": "RuntimeError", "ReferenceError": "Exception", "RuntimeError": "Exception",
	"StopAsyncIteration": "Exception", "StopIteration": "Exception", "SyntaxError": "Exception",
	"SystemError": "Exception", "SystemExit": "BaseException", "TabError": "IndentationError",
	"TimeoutError": "OSError", "TypeError": "Exception", "UnboundLocalError": "NameError",
	"UnicodeDecodeError": "UnicodeError", "UnicodeEncodeError": "UnicodeError", "UnicodeError": "ValueError",
	"UnicodeTranslateError": "UnicodeError", "ValueError": "Exception", "ZeroDivisionError": "ArithmeticError",
	"JSONDecodeError": "ValueError", "TOMLDecodeError": "ValueError", "CalledProcessError": "SubprocessError",
	"TimeoutExpired": "SubprocessError", "URLError": "OSError",
}
