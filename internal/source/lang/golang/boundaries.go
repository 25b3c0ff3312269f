package golang

const (
	openFile    = "os.{File,Open,OpenFile,Create,CreateTemp,NewFile,OpenInRoot}"
	fileMethods = "{Read,ReadAt,ReadFrom,ReadDir,Readdir,Readdirnames,Write,WriteAt,WriteString,WriteTo,Seek,Stat,Sync,Truncate,Chmod,Chown,Close}"
	systemCalls = "{syscall,golang.org/x/sys/unix,golang.org/x/sys/windows}"
	connection  = "{net.{*Conn,Dial*,*Listener,Listen*},crypto/tls.{Conn,Dial*,Client,Server,Listen}}"
	queries     = "{Query*,Exec*,Ping*,Prepare*,Begin*,Commit,Rollback}"
)

var boundaries = map[string][]string{
	"filesystem": {
		"os.{Open,OpenFile,OpenRoot,OpenInRoot,Create,CreateTemp,ReadFile,WriteFile,ReadDir,Mkdir,MkdirAll,MkdirTemp,Remove,RemoveAll," +
			"Rename,Stat,Lstat,Chmod,Chown,Lchown,Chtimes,Chdir,Link,Symlink,Readlink,Truncate,CopyFS}",
		openFile + "." + fileMethods, "!os.{Root,OpenRoot}.Name", "os.{Root,OpenRoot}.*", "os.DirFS.*",
		"io/ioutil.{ReadFile,WriteFile,ReadDir,TempFile,TempDir}", "io/ioutil.TempFile." + fileMethods,
		"io/fs.{ReadFile,ReadDir,Stat,Glob,WalkDir,FS.Open}", "path/filepath.{Walk,WalkDir,Glob,EvalSymlinks}",
		systemCalls + ".{Open,Openat,Creat,Read,Write,Pread,Pwrite,Close,Unlink,Unlinkat,Mkdir,Rmdir,Rename,Stat,Lstat,Fstat,Statfs," +
			"Fsync,Flock,FcntlFlock,Ftruncate,Chmod,Chown,Access,Mmap,Mount,Unmount,Mkfifo,Getxattr,Setxattr,CreateFile,ReadFile,WriteFile}",
		"{text,html}/template.**.{ParseFiles,ParseGlob}", "archive/zip.OpenReader", "debug/{elf,macho,pe}.Open", "plugin.Open",
		"crypto/tls.LoadX509KeyPair", "go/parser.ParseDir", "net/http.ServeFile",
		"github.com/spf13/afero.{ReadFile,WriteFile,ReadDir,Walk,Exists,TempFile,TempDir,Fs.*}",
		"github.com/go-git/go-billy.{Filesystem,Basic,Dir,Symlink,TempFile}.{Create,Open,OpenFile,Stat,Lstat,Rename,Remove,TempFile," +
			"ReadDir,MkdirAll,Symlink,Readlink}", "github.com/go-git/go-billy.File." + fileMethods,
		"github.com/spf13/viper.**.{ReadInConfig,MergeInConfig,WriteConfig*,SafeWriteConfig*}",
		"github.com/fsnotify/fsnotify.{NewWatcher,{NewWatcher,Watcher}.{Add,Remove}}", "github.com/BurntSushi/toml.DecodeFile",
		"github.com/joho/godotenv.{Load,Read,Overload}", "go.etcd.io/bbolt.{Open,{Open,DB}.{View,Update,Batch,Begin}}",
	},
	"network": {
		"net.{Dial,DialTimeout,DialTCP,DialUDP,DialUnix,DialIP,Listen,ListenPacket,ListenTCP,ListenUDP,ListenUnix,ListenUnixgram," +
			"ListenIP,ListenMulticastUDP,Lookup*,Resolve*Addr,Interfaces,InterfaceAddrs,InterfaceBy*}",
		"net.{Dialer.Dial*,ListenConfig.Listen*,{Resolver,DefaultResolver}.Lookup*}",
		connection + ".**.{Read*,Write*,Accept*,Handshake*,Close*}", "crypto/tls.{Dial,DialWithDialer,Listen,Dialer.Dial*}",
		"net/http.{Get,Head,Post,PostForm,ListenAndServe,ListenAndServeTLS,Serve,ServeTLS}",
		"net/http.{Client,DefaultClient}.{Do,Get,Head,Post,PostForm}", "net/http.{Transport,DefaultTransport,RoundTripper}.RoundTrip",
		"net/http.Server.{ListenAndServe,ListenAndServeTLS,Serve,ServeTLS,Shutdown}", "net/http/httputil.*ReverseProxy.ServeHTTP",
		"net/smtp.{SendMail,Dial,{Dial,Client}.*}", "net/rpc.{Dial,DialHTTP,{Dial,DialHTTP,Client}.{Call,Go}}", "log/syslog.Dial",
		systemCalls + ".{Socket,Connect,Bind,Listen,Accept,Accept4,Sendto,Recvfrom,Sendmsg,Recvmsg}",
		"{database/sql,github.com/jmoiron/sqlx}.{Open,Connect,{Open,Connect,DB,Tx,Conn,Stmt}.**." + queries + "}",
		"github.com/jmoiron/sqlx.{DB,Tx}.{Get*,Select*,Named*}",
		"github.com/jackc/pgx{,/pgxpool}.{Connect,New,{Connect,New,Conn,Pool,Tx}." + queries + "}",
		"gorm.io/gorm.{Open,DB.**.{Create,Save,First,Last,Take,Find,Count,Scan,Update,Updates,Delete,Exec,Transaction,AutoMigrate}}",
		"google.golang.org/grpc.{Dial,DialContext,NewClient,{Server,NewServer}.Serve,ClientConn*.{Invoke,NewStream}}",
		"github.com/{redis/go-redis,go-redis/redis}.{Client,NewClient,ClusterClient,UniversalClient,Cmdable}.*",
		"go.mongodb.org/mongo-driver/mongo.{Connect,Client.Ping,**.{Find*,Insert*,Update*,Delete*,Replace*,Aggregate,CountDocuments}}",
		"github.com/gorilla/websocket.{{Dialer,DefaultDialer}.Dial*,Upgrader.Upgrade,Conn.{Read*,Write*,Next*}}",
		"github.com/go-resty/resty.**.{Get,Post,Put,Patch,Delete,Head,Execute}",
		"github.com/hashicorp/go-retryablehttp.{Get,Post,Head,{Client,NewClient}.{Do,Get,Post,Head}}",
		"golang.org/x/crypto/ssh.{Dial,NewClientConn,{Client,Dial}.{NewSession,Dial},Session.{Run,Start,Output,CombinedOutput,Wait}}",
		"github.com/nats-io/nats.go.{Connect,{Connect,Conn}.{Publish*,Subscribe*,Request*}}",
		"github.com/segmentio/kafka-go.{Dial*,Writer.WriteMessages,Reader.{ReadMessage,FetchMessage}}",
		"github.com/aws/aws-sdk-go-v2/service/*.{Client,NewFromConfig}.*",
	},
	"subprocess": {
		"{os/exec,golang.org/x/sys/execabs}.{Command,CommandContext,LookPath}",
		"os/exec.{Command,CommandContext,Cmd}.{Run,Start,Wait,Output,CombinedOutput,Process.{Kill,Signal}}",
		"os.{StartProcess,FindProcess}", "os.{Process,StartProcess,FindProcess}.{Kill,Signal,Wait}",
		systemCalls + ".{Exec,ForkExec,StartProcess,Kill,Wait4,CreateProcess}", "github.com/creack/pty.Start*",
	},
}
