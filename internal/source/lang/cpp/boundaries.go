package cpp

import "needlint/internal/support/wordset"

// console is put before the name of a call that is given a standard stream,
// since printing is no boundary.
const console = "console"

var streamFunctions = wordset.Of(`fprintf vfprintf fwprintf dprintf fputs fputc putc fwrite fflush fread fgets fgetc getc fscanf
	getline read write`)

const (
	fileStreams = "{std.{,basic_,w}{ifstream,ofstream,fstream,filebuf},{std,boost}.filesystem.{ifstream,ofstream,fstream}}"
	filesystem  = "{std.filesystem,std.experimental.filesystem,boost.filesystem,ghc.filesystem}"
	asio        = "{boost.asio,asio}"
)

var boundaries = map[string][]string{
	"filesystem": {
		"{,std.}{fopen,fopen_s,fopen64,freopen,fclose,fread,fwrite,fgets,fgetc,getc,fputs,fputc,putc,fprintf,vfprintf,fscanf," +
			"fseek,fseeko,ftell,rewind,fflush,tmpfile,rename}",
		"{remove,fdopen,getline,getdelim,mkstemp,mkostemp,mkdtemp,realpath,glob,ftw,nftw,scandir,opendir,fdopendir,readdir,closedir}",
		"{,_}{open,open64,openat,creat,close,read,write,pread,pwrite,readv,writev,preadv,pwritev,lseek,lseek64,fsync,fdatasync," +
			"truncate,ftruncate,unlink,unlinkat,renameat,link,linkat,symlink,symlinkat,readlink,readlinkat,mkdir,mkdirat,rmdir,chdir," +
			"chroot,stat,stat64,lstat,fstat,fstatat,statx,statfs,statvfs,fstatfs,fstatvfs,access,faccessat,chmod,fchmod,fchmodat,chown,fchown,lchown," +
			"utime,utimes,utimensat,futimens,futimes,mkfifo,mknod,flock,lockf,ioctl,sendfile,copy_file_range,fallocate,posix_fallocate,mount,umount}",
		"{shm_open,shm_unlink,inotify_add_watch,dlopen,{,l,f}{get,set,list,remove}xattr,_w{open,fopen,stat,unlink,mkdir,rmdir,chmod}}",
		fileStreams, fileStreams + ".{constructor,open,close,read,write,get,put,getline,flush,seekg,seekp,rdbuf,operator<<,operator>>}",
		filesystem + ".{exists,status,symlink_status,is_{directory,regular_file,symlink,empty,block_file,character_file,fifo,socket}," +
			"file_size,last_write_time,space,equivalent,canonical,weakly_canonical,read_symlink,copy*,create_*,remove,remove_all," +
			"rename,resize_file,permissions,hard_link_count,directory_iterator,recursive_directory_iterator}",
		"{CreateFile,DeleteFile,MoveFile,MoveFileEx,CopyFile,CreateDirectory,RemoveDirectory,FindFirstFile,FindNextFile," +
			"GetFileAttributes,GetFileAttributesEx,SetFileAttributes,CreateSymbolicLink,CreateHardLink,LoadLibrary,LoadLibraryEx}{,A,W}",
		"{ReadFile,WriteFile,FlushFileBuffers,SetEndOfFile,DeviceIoControl,ReadDirectoryChangesW,GetFileInformationByHandle}",
		"uv_fs_*", "!uv_fs_{req_cleanup,get_*}", "g_file_{get,set}_contents", "gz{open,read,write}", "sqlite3_{open*,exec,step}",
		"f_{open,read,write,unlink,mkdir,mount}", "lfs_{file_*,mount,remove,mkdir}", "fs_{open,read,write,unlink,mkdir,mount}",
		"Q{File,SaveFile,TemporaryFile}.{open,read*,write,remove,rename,copy,exists,commit}", "QDir.{mkdir,mkpath,rmdir,entry*,exists,removeRecursively}",
		"YAML.LoadFile", "toml.parse_file", "cv.{imread,imwrite}", "pugi.xml_document.{load,save}_file", "tinyxml2.XMLDocument.{Load,Save}File",
		"boost.interprocess.{file_mapping,file_lock,shared_memory_object,managed_shared_memory}", "boost.iostreams.mapped_file*",
	},
	"network": {
		"{,lwip_,zsock_}{socket,socketpair,connect,bind,listen,accept,accept4,shutdown,send,sendto,sendmsg,sendmmsg,recv,recvfrom," +
			"recvmsg,recvmmsg,setsockopt,getaddrinfo,getnameinfo,gethostbyname,gethostbyname_r,gethostbyaddr}",
		"{closesocket,WSA{Socket,SocketW,Connect,Accept,Send,SendTo,Recv,RecvFrom},GetAddrInfoW,WinHttp{Connect,SendRequest,ReceiveResponse,ReadData}}",
		"curl_easy_{perform,send,recv}", "curl_multi_{perform,socket_action}", "SSL_{connect,accept,do_handshake,read,read_ex,write,write_ex,shutdown}",
		"BIO_do_connect", "mbedtls_{net_{connect,bind,accept,send,recv},ssl_{handshake,read,write}}", "gnutls_{handshake,record_send,record_recv}",
		"uv_{tcp_{bind,connect},udp_{bind,send,try_send,recv_start},listen,accept,getaddrinfo}", "zmq_{bind,connect,send,recv,msg_send,msg_recv}",
		"mosquitto_{connect*,publish*,subscribe*}", //nolint:misspell // The library is spelled so.
		"MQTTClient_{connect,publish*,subscribe}", "PQ{connectdb,exec*}", "mysql_{real_connect,query}",
		"redis{Connect*,Command*}", "libssh2_{session_handshake,channel_{read,write,exec}*}", "netconn_{connect,bind,accept,write,send,recv}",
		asio + ".{,async_}{connect,read,read_until,write}",
		asio + ".**.{socket,acceptor,resolver,stream}.{,async_}{connect,bind,listen,accept,resolve,handshake,send,send_to,receive,receive_from,read_some,write_some}",
		"{boost.beast,beast}.http.{,async_}{read,write}", "boost.beast.**.{tcp_stream,stream}.{,async_}{connect,handshake,read,write}",
		"cpr.{,Session.}{Get,Post,Put,Patch,Delete,Head}", "httplib.{Client,SSLClient}.{Get,Post,Put,Patch,Delete,Head}", "httplib.Server.listen",
		"grpc.{CreateChannel,CreateCustomChannel,ServerBuilder.BuildAndStart}", "zmq.socket_t.{bind,connect,send,recv}",
		"Poco.Net.*.{connect,sendRequest,receiveResponse,sendBytes,receiveBytes}", "vsomeip.**.{send,notify,offer_service,request_service}",
		"QNetworkAccessManager.{get,post,put,head,deleteResource}", "Q{Tcp,Udp,Ssl}Socket.{connectToHost*,bind,read*,write*}", "QTcpServer.listen",
	},
	"subprocess": {
		"{,std.}system", "{,_}{popen,pclose,execl,execle,execlp,execv,execve,execvp,execvpe,spawnl,spawnv,spawnvp}",
		"{fork,vfork,forkpty,fexecve,posix_spawn,posix_spawnp,waitpid,waitid,wait4,kill,killpg,daemon}",
		"{CreateProcess,CreateProcessAsUser,ShellExecute,ShellExecuteEx}{,A,W}", "{WinExec,TerminateProcess}",
		"uv_{spawn,kill,process_kill}", "g_spawn_*", "boost.process.{,v1.,v2.}{child,system,spawn,process,execute}",
		"QProcess.{start,startDetached,execute,kill,terminate}",
	},
}

var libraryNamespaces = wordset.Of(`std boost absl asio grpc Poco fmt nlohmann YAML`)

// libraryMembers says which names `using namespace` takes from a library.
var libraryMembers = map[string]*wordset.Set{
	"std": wordset.Of(`ifstream ofstream fstream wifstream wofstream wfstream filebuf filesystem string vector map errc
		bind remove exception logic_error runtime_error invalid_argument domain_error length_error out_of_range range_error
		overflow_error underflow_error system_error bad_alloc`),
	"std.filesystem":   filesystemMembers,
	"boost.filesystem": filesystemMembers,
	"boost":            wordset.Of(`asio beast filesystem process interprocess bind`),
	"boost.asio":       asioMembers,
	"asio":             asioMembers,
	"boost.asio.ip":    wordset.Of(`tcp udp`),
}

var (
	filesystemMembers = wordset.Of(`exists status is_directory is_regular_file is_symlink file_size last_write_time canonical
		copy copy_file create_directory create_directories create_symlink remove remove_all rename resize_file permissions
		directory_iterator recursive_directory_iterator path filesystem_error`)
	asioMembers = wordset.Of(`ip ssl local connect read read_until write async_connect async_read async_read_until async_write`)
)

var ancestors = map[string]string{
	"logic_error": "exception", "runtime_error": "exception", "bad_alloc": "exception", "bad_cast": "exception",
	"bad_optional_access": "exception", "bad_variant_access": "exception", "bad_function_call": "exception", "bad_expected_access": "exception",
	"invalid_argument": "logic_error", "domain_error": "logic_error", "length_error": "logic_error", "out_of_range": "logic_error",
	"future_error": "logic_error", "range_error": "runtime_error", "overflow_error": "runtime_error", "underflow_error": "runtime_error",
	"system_error": "runtime_error", "regex_error": "runtime_error", "format_error": "runtime_error",
	"filesystem_error": "system_error", "bad_any_cast": "bad_cast", "bad_array_new_length": "bad_alloc",
}
