package java

import (
	"strings"
	"sync"

	"needlint/internal/support/ident"
)

const (
	transfers   = "{read*,write*,print*,append,newLine,flush,skip,seek,lines,next*,transfer*}"
	fileQueries = "{exists,isFile,isDirectory,isHidden,canRead,canWrite,canExecute,length,lastModified,list,listFiles,mkdir,mkdirs," +
		"delete,deleteOnExit,renameTo,createNewFile,createTempFile,set*,get{Free,Total,Usable}Space,getCanonical{File,Path}}"
	filesMethods = "{copy,create*,delete,deleteIfExists,exists,find,get*,is*,lines,list,mismatch,move,new*,notExists,probeContentType," +
		"read*,set*,size,walk,walkFileTree,write,writeString}"
	exchanges = "{connect,getInputStream,getOutputStream,getErrorStream,getResponseCode,getResponseMessage,getContent*,getHeaderField*}"
)

// Each pattern starts with a whole package, so that isBoundaryName can tell
// which wildcard import a name comes from.
var boundaries = map[string][]string{
	"filesystem": {
		"java.io.{FileInputStream,FileOutputStream,FileReader,FileWriter,RandomAccessFile}{,." + transfers + "}",
		"java.io.File.{,get.,getParentFile.,getAbsoluteFile.}" + fileQueries,
		"java.nio.file.Files." + filesMethods, "java.nio.file.Files.new*." + transfers,
		"java.nio.file.{Path,Paths}.**.{toRealPath,register,toFile." + fileQueries + "}",
		"java.nio.file.{FileSystems.newFileSystem,WatchService.{take,poll}}",
		"java.nio.channels.{FileChannel,AsynchronousFileChannel}.{open,read,write,map,force,truncate,lock,tryLock,size,transferTo,transferFrom}",
		"java.util.zip.ZipFile{,.getInputStream}", "java.util.jar.JarFile{,.getInputStream}",
		"org.apache.commons.io.FileUtils.{read*,write*,copy*,move*,delete*,force*,clean*,list*,open*,touch,sizeOf*,lineIterator}",
		"com.google.common.io.{Files,MoreFiles}.{read*,write,copy,move,touch,toByteArray,toString,createParentDirs,newReader,newWriter,delete*}",
	},
	"network": {
		"java.net.{Socket,ServerSocket,DatagramSocket,MulticastSocket}{,.{connect,bind,accept,send,receive,joinGroup,getInputStream,getOutputStream}}",
		"java.net.{URL,URI.**.toURL}.{openConnection,openStream,getContent}", "java.net.{URLConnection,HttpURLConnection,URL.openConnection}." + exchanges,
		"java.net.InetAddress.{getByName,getAllByName,getLocalHost,getCanonicalHostName,isReachable}",
		"java.net.http.HttpClient.**.{send,sendAsync,buildAsync}", "java.net.http.WebSocket.send*",
		"java.nio.channels.{SocketChannel,ServerSocketChannel,DatagramChannel,AsynchronousSocketChannel,AsynchronousServerSocketChannel}.{open,connect,bind,accept,read,write,send,receive}",
		"javax.net.{SocketFactory,ServerSocketFactory}.**.create*Socket", "javax.net.ssl.{SSLSocketFactory,SSLServerSocketFactory}.**.create*Socket",
		"javax.net.ssl.SSLContext.**.create*Socket",
		"javax.net.ssl.{HttpsURLConnection,SSLSocket}.{startHandshake," + exchanges + "}",
		"com.sun.net.httpserver.{HttpServer.{create,start},HttpExchange.sendResponseHeaders}", "java.rmi.Naming.*",
		"java.sql.DriverManager.getConnection", "javax.sql.DataSource.getConnection",
		"java.sql.{Connection,Statement,PreparedStatement,CallableStatement}.**.{execute*,commit,rollback}",
		"javax.mail.Transport.{send,connect}", "jakarta.mail.Transport.{send,connect}",
		"javax.ws.rs.client.{Client,WebTarget}.**.request.**.{get,post,put,delete}", "jakarta.ws.rs.client.{Client,WebTarget}.**.request.**.{get,post,put,delete}",
		"okhttp3.{OkHttpClient,Call}.**.{execute,enqueue,newWebSocket}", "retrofit2.Call.{execute,enqueue}",
		"org.apache.http.client.HttpClient.execute", "org.apache.http.impl.client.{CloseableHttpClient,HttpClients.**}.execute",
		"org.apache.hc.client5.http.classic.HttpClient.execute*", "org.apache.hc.client5.http.impl.classic.{CloseableHttpClient,HttpClients.**}.execute*",
		"org.springframework.web.client.{RestTemplate,RestOperations}.{*For*,exchange,execute,put,delete}",
		"org.springframework.web.client.RestClient.**.{retrieve,exchange}", "org.springframework.web.reactive.function.client.WebClient.**.{retrieve,exchange*}",
		"org.springframework.jdbc.core.JdbcTemplate.{query*,update,batchUpdate,execute}", "org.springframework.kafka.core.KafkaTemplate.send",
		"org.springframework.mail.javamail.JavaMailSender.send", "org.springframework.amqp.rabbit.core.RabbitTemplate.{send*,convertAndSend,receive*}",
		"org.apache.kafka.clients.producer.{KafkaProducer,Producer}.{send,flush}", "org.apache.kafka.clients.consumer.{KafkaConsumer,Consumer}.{poll,commit*}",
		"io.netty.bootstrap.{Bootstrap,ServerBootstrap}.**.{connect,bind}", "io.netty.channel.{Channel,ChannelHandlerContext}.{write,writeAndFlush}",
		"io.grpc.{ManagedChannelBuilder.**.build,Server.start}", "redis.clients.jedis.{Jedis,JedisPooled}.*", "org.jsoup.Jsoup.connect.**.{get,post,execute}",
		"org.eclipse.paho.client.mqttv3.{MqttClient,MqttAsyncClient}.{connect,publish,subscribe}", "com.rabbitmq.client.Channel.basic*",
		"com.mongodb.client.MongoCollection.{find*,insert*,update*,delete*,replaceOne,aggregate,count*}",
		"software.amazon.awssdk.services.s3.{S3Client,S3AsyncClient}.{get*,put*,list*,delete*,head*,copy*}",
	},
	"subprocess": {
		"java.lang.ProcessBuilder.**.{start,startPipeline}", "java.lang.Runtime.**.exec",
		"java.lang.{Process,ProcessHandle}.{waitFor,destroy,destroyForcibly,getInputStream,getOutputStream,getErrorStream}",
		"org.apache.commons.exec.{Executor,DefaultExecutor}.execute", "java.awt.Desktop.**.{open,browse}",
	},
}

// boundaryNames holds each type that a pattern starts with, and its package.
var boundaryNames = sync.OnceValue(func() map[[2]string]bool {
	names := map[[2]string]bool{}
	for _, patterns := range boundaries {
		for _, pattern := range patterns {
			end := strings.IndexFunc(pattern, func(r rune) bool { return r == '{' || 'A' <= r && r <= 'Z' })
			for _, word := range firstWords(pattern[end:]) {
				names[[2]string{pattern[:end-1], word}] = true
			}
		}
	}
	return names
})

// firstWords returns the words that the alternatives of a pattern start with.
func firstWords(pattern string) (words []string) {
	// opened holds, per open brace, whether it stands at the start.
	var opened []bool
	for first := true; pattern != ""; {
		length := 1
		switch pattern[0] {
		case '{':
			opened = append(opened, first)
		case ',':
			first = opened[len(opened)-1]
		case '}':
			opened, first = opened[:len(opened)-1], false
		default:
			length = max(1, strings.IndexAny(pattern+".", "{},.*"))
			if first {
				words = append(words, pattern[:length])
			}
			first = false
		}
		pattern = pattern[length:]
	}
	return words
}

// isBoundaryName reports whether a wildcard import of a library's package or
// type gives a name that the table of boundaries knows.
func isBoundaryName(imported, name string) bool {
	return imported == "java.nio.file.Files" && !ident.Capitalised(name) || boundaryNames()[[2]string{imported, name}]
}
