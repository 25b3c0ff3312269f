package python

const (
	httpVerbs = "{get,post,put,patch,delete,head,options,request,stream,send}"
	// A path keeps its type through these, so its methods may follow them.
	paths       = "{pathlib.{Path,PosixPath,WindowsPath},anyio.Path,trio.Path}"
	pathQueries = "{open,read_text,read_bytes,write_text,write_bytes,exists,is_file,is_dir,is_symlink,is_mount,stat,lstat," +
		"mkdir,rmdir,unlink,touch,rename,chmod,iterdir,glob,rglob,walk,symlink_to,hardlink_to,readlink,samefile,owner}"
	fileMethods = "{read,readline,readlines,readinto,write,writelines,seek,truncate,flush}"
)

var boundaries = map[string][]string{
	"filesystem": {
		"{open,io.open,io.FileIO,codecs.open,tokenize.open}",
		"{open,io.{open,FileIO,BufferedReader,BufferedWriter,BufferedRandom}}." + fileMethods,
		"os.{open,fdopen,close,read,write,pread,pwrite,lseek,fsync,sendfile,remove,unlink,rename,renames,replace,mkdir,makedirs," +
			"rmdir,removedirs,listdir,scandir,walk,fwalk,stat,lstat,fstat,statvfs,access,chmod,chown,lchown,link,symlink," +
			"readlink,truncate,ftruncate,utime,chdir,chroot,mkfifo,mknod,getxattr,setxattr}",
		"os.path.{exists,lexists,isfile,isdir,islink,ismount,getsize,getmtime,getatime,getctime,samefile}",
		paths + ".**." + pathQueries,
		paths + ".{replace,copy,copy_into,move,move_into}",
		"shutil.{copy,copy2,copyfile,copymode,copystat,copytree,move,rmtree,chown,which,disk_usage,make_archive,unpack_archive}",
		"tempfile.{mkstemp,mkdtemp,TemporaryFile,NamedTemporaryFile,TemporaryDirectory}",
		"glob.{glob,iglob}", "filecmp.{cmp,cmpfiles,dircmp}", "fileinput.{input,FileInput}", "fcntl.{flock,lockf,ioctl,fcntl}",
		"{gzip,bz2,lzma,tarfile,shelve,dbm,wave}.open", "zipfile.{ZipFile,is_zipfile}", "zipfile.ZipFile.{extract,extractall,write}",
		"sqlite3.connect", "{sqlite3.connect,sqlite3.Connection,sqlite3.Cursor}.**.{execute,executemany,executescript,commit}",
		"configparser.{ConfigParser,RawConfigParser}.read", "xml.etree.ElementTree.parse", "lxml.etree.parse",
		"pkgutil.get_data", "importlib.resources.**.{read_text,read_binary,read_bytes,open_text,open_binary,open}",
		"aiofiles.open", "aiofiles.os.*", "anyio.open_file", "fsspec.open", "h5py.File", "PIL.Image.open", "cv2.{imread,imwrite}",
		"pandas.read_{csv,excel,parquet,json,pickle,feather,hdf,table}", "pandas.DataFrame.to_{excel,parquet,pickle,feather,hdf}",
		"numpy.{load,save,savez,loadtxt,savetxt,genfromtxt,fromfile}", "torch.{load,save}", "openpyxl.load_workbook", "dotenv.load_dotenv",
	},
	"network": {
		"socket.{socket,create_connection,create_server,socketpair,getaddrinfo,gethostbyname,gethostbyaddr,getfqdn}",
		"{socket.{socket,create_connection},ssl.SSLSocket}.{connect,connect_ex,bind,listen,accept,send,sendall,sendto,sendfile,recv,recv_into,recvfrom,shutdown}",
		"ssl.get_server_certificate", "socketserver.*Server", "http.server.*Server", "xmlrpc.client.ServerProxy.*",
		"urllib.request.{urlopen,urlretrieve}", "urllib.request.{build_opener,OpenerDirector}.open",
		"http.client.{HTTPConnection,HTTPSConnection}.{connect,request,getresponse,send}",
		"{smtplib.{SMTP,SMTP_SSL},ftplib.{FTP,FTP_TLS},imaplib.{IMAP4,IMAP4_SSL},poplib.{POP3,POP3_SSL},telnetlib.Telnet}.**",
		"asyncio.{open_connection,start_server,open_unix_connection,start_unix_server}",
		"asyncio.{StreamReader,StreamWriter}.{read,readline,readexactly,readuntil,write,writelines,drain}",
		"{requests,requests.{Session,session,sessions.Session},httpx,httpx.{Client,AsyncClient},aiohttp.ClientSession}." + httpVerbs,
		"aiohttp.{request,ClientSession.ws_connect,web.run_app}", "urllib3.request", "urllib3.{PoolManager,ProxyManager}.{request,urlopen}",
		"websockets.**.{connect,serve}", "grpc.**.{insecure_channel,secure_channel,server}", "uvicorn.run",
		"paramiko.{SSHClient.{connect,exec_command,open_sftp},SFTPClient.*}", "boto3.**.{client,resource}.*.**",
		"redis.**.{Redis,StrictRedis,from_url}.*", "pymongo.MongoClient.**", "pika.BlockingConnection.**", "kafka.Kafka{Producer,Consumer}.**",
		"{psycopg,psycopg2,pymysql,asyncpg,mysql.connector}.connect.**", "paho.mqtt.client.Client.{connect,publish,subscribe}",
		"zmq.**.{socket,Socket}.{bind,connect,send*,recv*}", "can.**.{Bus,BusABC}.{send,recv}", "can.**.Bus",
	},
	"subprocess": {
		"subprocess.{run,call,check_call,check_output,Popen,getoutput,getstatusoutput}",
		"subprocess.Popen.{communicate,wait,poll,kill,terminate,send_signal}",
		"os.{system,popen,fork,forkpty,exec*,spawn*,posix_spawn*,startfile,kill,killpg,wait,waitpid}",
		"asyncio.**.{create_subprocess_exec,create_subprocess_shell}", "anyio.{run_process,open_process}",
		"multiprocessing.{Process.start,Pool}", "concurrent.futures.ProcessPoolExecutor", "pty.{spawn,fork}", "webbrowser.open*",
		"pexpect.{spawn,run}", "sh.*", "psutil.Popen",
	},
}
