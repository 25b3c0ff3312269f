package rust

const (
	fs          = "{{std,tokio,async_std,smol}.fs,fs_err,async_fs}"
	net         = "{{std,tokio,async_std,smol,mio}.net,std.os.unix.net}"
	process     = "{std,tokio,async_std,smol}.process"
	paths       = "{std.path.{Path,PathBuf},camino.{Utf8Path,Utf8PathBuf},std.env.{current_dir,temp_dir,current_exe},std.fs.DirEntry.path}"
	fileMethods = "{read*,write*,flush,seek,rewind,sync_all,sync_data,set_len,set_permissions,metadata,lock*,try_lock*}"
	windows     = "{windows,windows_sys,winapi}.**."
	httpVerbs   = "{get,post,put,patch,delete,head,request}"
)

var boundaries = map[string][]string{
	"filesystem": {
		fs + ".{read,read_to_string,read_dir,read_link,write,copy,rename,remove_file,remove_dir,remove_dir_all,create_dir,create_dir_all," +
			"metadata,symlink_metadata,canonicalize,hard_link,soft_link,symlink,set_permissions,exists,try_exists}",
		fs + ".File.{open,create,create_new}", fs + ".File.{,open.,create.,create_new.,from.,from_raw_fd.,try_clone.}" + fileMethods,
		fs + ".{OpenOptions,File.options}.**.open", fs + ".DirBuilder.**.create", fs + ".{DirEntry.{metadata,file_type},ReadDir.next*}",
		"std.os.{unix,windows}.fs.{symlink*,chown,lchown,chroot}", "std.env.set_current_dir",
		paths + ".**.{exists,try_exists,is_file,is_dir,is_symlink,metadata,symlink_metadata,read_dir,read_link,canonicalize}",
		"tempfile.{tempfile,tempfile_in,tempdir,tempdir_in,{NamedTempFile,TempDir}.{new,new_in,persist},Builder.**.{tempfile*,tempdir*}}",
		"walkdir.WalkDir.new", "ignore.{Walk.new,WalkBuilder.**.build*}", "glob.{glob,glob_with}", "memmap2.{Mmap,MmapMut,MmapOptions}.**.map*",
		"csv.*.**.from_path", "{dotenv,dotenvy}.{dotenv,from_path,from_filename}", "notify.recommended_watcher", "sled.open",
		"rusqlite.Connection.{open,open_with_flags,execute*,prepare*,query_row}", "image.open", "which.which",
		"{libc,nix.*,nix.sys.*,rustix.fs}.{open,openat,creat,fopen,read,write,pread,pwrite,close,lseek,unlink,unlinkat,mkdir,rmdir,rename," +
			"stat,lstat,fstat,statfs,statvfs,fsync,ftruncate,flock,fcntl,ioctl,chmod,fchmod,chown,access,opendir,readdir,shm_open,shm_unlink}",
		windows + "{CreateFile*,CreateNamedPipe*,ReadFile,WriteFile,DeleteFile*,MoveFile*,CopyFile*,CreateDirectory*,RemoveDirectory*}",
	},
	"network": {
		net + ".{TcpStream,TcpListener,TcpSocket,UdpSocket,UnixStream,UnixListener,UnixDatagram}.**." +
			"{connect*,bind*,pair,listen,accept,incoming,read*,write*,flush,send*,recv*,peek*,shutdown}",
		"tokio.net.lookup_host", "**.to_socket_addrs", "!socket2.**.{send,recv}_buffer_size", "!std.net.**.{read,write}_timeout",
		"socket2.Socket.**.{new,connect*,bind,listen,accept,send*,recv*}",
		"reqwest.{,blocking.}get", "reqwest.{,blocking.}{Client,ClientBuilder,RequestBuilder}.**.{send,execute}",
		"reqwest.{,blocking.}Response.{text,json,bytes,chunk}",
		"ureq.**.{call,send,send_json,send_form,send_string,send_bytes}", "isahc." + httpVerbs, "curl.easy.Easy.**.perform",
		"{hyper,hyper_util}.**.Client.**.{get,request}", "hyper.**.Server.**.{bind,serve}", "axum.serve", "warp.serve",
		"actix_web.HttpServer.**.{bind,run}", "tonic.transport.**.{connect,serve*}",
		"{tungstenite,tokio_tungstenite}.{connect*,accept*}", "lettre.*Transport.**.send",
		"sqlx.**.{connect,connect_with,execute,fetch*,begin}", "{postgres,tokio_postgres}.{connect,Client.{connect,execute,query*,batch_execute}}",
		"redis.**.{get_connection,get_*_connection,query,query_async}", "mongodb.**.{with_uri_str,find*,insert_*,update_*,delete_*}",
		"rumqttc.*Client.{publish,subscribe}", "zmq.**.{bind,connect,send*,recv*}", "socketcan.*Socket.**.{open,read_frame*,write_frame*}",
		"{libc,nix.sys.socket,rustix.net}.{socket,connect,bind,listen,accept,accept4,send,sendto,sendmsg,recv,recvfrom,recvmsg,getaddrinfo}",
		windows + "{WSASocket*,WSAConnect,WSASend*,WSARecv*}",
	},
	"subprocess": {
		process + ".Command.{new,**.{spawn,output,status,exec}}", process + ".{Child,Command.**.spawn}.{wait,try_wait,wait_with_output,kill}",
		windows + "{CreateProcess*,TerminateProcess}", "duct.cmd", "xshell.cmd", "open.that", "webbrowser.open",
		"{libc,nix.*,nix.sys.*}.{fork,execv,execve,execvp,posix_spawn,system,popen,kill,waitpid}",
	},
}
