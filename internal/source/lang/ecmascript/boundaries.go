package ecmascript

const (
	httpVerbs   = "{get,post,put,patch,delete,del,head,options,request,stream,postForm,putForm,patchForm}"
	fileModules = "{fs,fs.promises,graceful-fs,graceful-fs.promises,fs-extra,fs-extra.promises,fs-extra.esm}"
	// Each of these also has a form that ends in Sync.
	fileFunctions = "{access,appendFile,chmod,chown,close,copy,copyFile,cp,createReadStream,createWriteStream,emptyDir,ensure*,exists," +
		"fchmod,fchown,fdatasync,fstat,fsync,ftruncate,futimes,glob,lchown,link,lstat,lutimes,mkdir,mkdirp,mkdirs,mkdtemp,move," +
		"open,openAsBlob,opendir,output*,pathExists,read,readFile,readJSON,readJson,readdir,readlink,readv,realpath,remove,rename," +
		"rm,rmdir,stat,statfs,symlink,truncate,unlink,utimes,watch,watchFile,write,writeFile,writeJSON,writeJson,writev}"
	sqlMethods = "{connect,query,execute,getConnection,end}"
)

var boundaries = map[string][]string{
	"filesystem": {
		fileModules + "." + fileFunctions + "{,Sync}", "fs.realpath{,Sync}.native",
		"fs.promises.{open,FileHandle}.{read*,write*,appendFile,stat,sync,truncate,close}",
		"fs.{createWriteStream,WriteStream,createReadStream,ReadStream}.{write,end,read,pipe}", "process.{chdir,loadEnvFile}",
		"{glob,fast-glob,globby,tinyglobby,rimraf,mkdirp,del,write-file-atomic}{,.{glob,globSync,globby,globbySync,sync,async,stream,rimraf,rimrafSync,mkdirp,deleteAsync}}",
		"chokidar.watch", "dotenv.config", "tmp.{file,dir}{,Sync}", "tar.{c,x,create,extract}", "jsonfile.*",
		"{better-sqlite3,sqlite3.Database,sqlite.DatabaseSync}{,.exec,.run,.get,.all,.prepare.{run,get,all,iterate}}",
		"Deno.{open,create,readFile,readTextFile,writeFile,writeTextFile,readDir,mkdir,remove,rename,copyFile,stat,lstat,makeTempDir,makeTempFile,realPath,symlink,chmod}{,Sync}",
		"Deno.watchFs", "Bun.write", "Bun.file.{text,json,bytes,arrayBuffer,stream,exists,writer,delete}",
		"show{OpenFile,SaveFile,Directory}Picker", "FileSystem{FileHandle,DirectoryHandle,WritableFileStream}.*", "vscode.workspace.fs.*",
	},
	"network": {
		"{fetch,WebSocket,EventSource,WebTransport,navigator.sendBeacon}", "WebSocket.{send,close}", "XMLHttpRequest.{open,send}",
		"{http,https,follow-redirects.{http,https}}.{get,request}", "http2.connect{,.request}", "{net,tls}.{connect,createConnection}",
		"{http,https,http2,net,tls}.{createServer,createSecureServer,Server}.listen",
		"{net,tls}.{Socket,TLSSocket,connect,createConnection}.{connect,write,end}",
		"{http,https}.{request,ClientRequest}.{write,end}", "dgram.{createSocket,Socket}.{bind,connect,send}",
		"dns.**.{lookup,lookupService,resolve*,reverse}",
		"{axios,axios.{create,Axios,AxiosInstance},got,got.{extend,Got},ky,ky.{create,extend,KyInstance},superagent,needle,request,request-promise}." + httpVerbs,
		"{axios,axios.AxiosInstance,got,ky,superagent,needle,request,request-promise,node-fetch,cross-fetch,cross-fetch.fetch,isomorphic-fetch,ofetch.{ofetch,$fetch}}",
		"undici.{,Client.,Pool.,Agent.}{fetch,request,stream,pipeline,connect}", "{$,jQuery,jquery}.{ajax,get,getJSON,getScript,post}",
		"{@angular.common.http.HttpClient,@nestjs.axios.HttpService}." + httpVerbs, "rxjs.ajax.ajax{,.*}", "rxjs.{webSocket.webSocket,fetch.fromFetch}",
		"{express,express.{Express,Application},koa,fastify,fastify.{fastify,FastifyInstance}}.listen",
		"{ws,ws.WebSocket}{,.send,.ping,.close}", "ws.{WebSocketServer,Server}", "socket.io-client{,.io}{,.emit}", "socket.io-client.Socket.{emit,connect}",
		"pg.{Client,Pool,PoolClient,Pool.connect}." + sqlMethods, "{mysql,mysql2,mysql2.promise}.{createConnection,createPool,Connection,Pool}." + sqlMethods,
		"mongodb.{MongoClient,Db,Collection}.**.{connect,find*,insert*,update*,replaceOne,delete*,aggregate,count*,bulkWrite,command}", "mongoose.connect",
		"!{ioredis,ioredis.Redis,redis.{createClient,RedisClientType}}.{on,once,off}", "!ioredis.Redis",
		"{ioredis,redis.{createClient,RedisClientType}}.*", "@prisma.client.PrismaClient.**.{find*,create*,update*,upsert,delete*,count,aggregate,$*}",
		"@aws-sdk.*.*Client.send", "@azure.storage-blob.**.{upload*,download*,delete,exists,getProperties,list*}",
		"nodemailer.{createTransport,Transporter}.sendMail", "amqplib.connect{,.*}",
		"mqtt.connect{,Async}", "mqtt.{connect,MqttClient}.{publish,subscribe}{,Async}", "kafkajs.**.{connect,send,sendBatch,subscribe,run}",
		"graphql-request.{request,GraphQLClient.request}", "@apollo.client.ApolloClient.{query,mutate}",
		"Deno.{connect,connectTls,listen,listenTls,serve,resolveDns}", "Bun.{serve,connect,listen}",
	},
	"subprocess": {
		"child_process.{exec,execFile,spawn,fork}{,Sync}", "child_process.{ChildProcess,spawn,fork,exec,execFile}.{kill,send,stdin.write}",
		"cluster.fork", "process.kill", "{execa,cross-spawn}{,.{execa*,sync,spawn,command,commandSync,$}}", "shelljs.exec", "zx.$",
		"tinyexec.{x,exec}", "node-pty.spawn", "@actions.exec.{exec,getExecOutput}", "simple-git{,.simpleGit}.{clone,fetch,pull,push,commit,raw}",
		"Deno.{run,kill}", "Deno.Command.{output,outputSync,spawn}", "Bun.{spawn,spawnSync,$}",
	},
}
