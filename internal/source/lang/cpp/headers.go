package cpp

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/source/lang"
	"needlint/internal/support/wordset"
)

type includeKey struct {
	folder, ending string
	system         bool
}

// findHeader resolves an #include without knowing the include path: beside the
// file, or else the nearest file whose path ends so. A build may give headers a prefix
// that is no folder, so failing those it is the nearest that ends in the same folder
// and name, or the file's own header if it has that name.
func findHeader(files lang.Files, from, written string) string {
	header, system := strings.CutPrefix(strings.TrimSuffix(written, ">"), "<")
	folder := path.Dir(from)
	if !slices.Contains(allEndings, path.Ext(header)) {
		return ""
	}
	if beside := path.Join(folder, header); !system && files.Has(beside) && beside != from {
		return beside
	}
	ending, name := path.Clean("/" + header)[1:], path.Base(header)
	found := nearestHeader(files, from, ending, system)
	if found != "" || ending == name || system && path.Ext(name) == ".h" {
		return found
	}
	if last := path.Join(path.Base(path.Dir(ending)), name); last != ending && !system {
		found = nearestHeader(files, from, last, false)
	}
	if found == "" && !isHeader(from) && stem(name) == stem(from) {
		found = nearestHeader(files, from, name, false)
	}
	return found
}

// nearestHeader returns the file nearest to from whose path has an ending, or "".
func nearestHeader(files lang.Files, from, ending string, system bool) string {
	folder := path.Dir(from)
	return files.Memo(includeKey{folder, ending, system}, func() any {
		best, bestScore := "", -1
		for _, found := range files.Named(path.Base(ending)) {
			root, ok := strings.CutSuffix(found, ending)
			// A project's `time.h` is not <time.h>, unless it stands where headers are installed from.
			if !ok || root != "" && !strings.HasSuffix(root, "/") || !files.Has(found) || system && (systemHeaders.Has(ending) || ending == path.Base(ending) && lang.IsVendored(root)) {
				continue
			}
			if lang.IsAside(path.Dir(found)) && !lang.IsAside(folder) && (lang.IsVendored(path.Dir(found)) || system) {
				continue
			}
			score := 2 * sharedFolders(from, found)
			if !lang.IsAside(path.Dir(found)) {
				score++
			}
			if score > bestScore {
				best, bestScore = found, score
			}
		}
		return best
	}).(string)
}

var systemHeaders = wordset.Of(`assert.h ctype.h dirent.h dlfcn.h errno.h fcntl.h limits.h math.h netdb.h poll.h pthread.h signal.h
	spawn.h stdarg.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h strings.h time.h unistd.h windows.h winsock2.h
	sys/ioctl.h sys/mman.h sys/socket.h sys/stat.h sys/time.h sys/types.h sys/wait.h arpa/inet.h netinet/in.h`)

func sharedFolders(x, y string) (count int) {
	for i := 0; i < len(x) && i < len(y) && x[i] == y[i]; i++ {
		if x[i] == '/' {
			count++
		}
	}
	return count
}

// stem returns a file's name without its ending.
func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// namesakes returns the nearest few files that have file's stem and one of the endings.
func namesakes(files lang.Files, file string, endings []string) (found []string) {
	const mostNamesakes = 16
	name := stem(file)
	for _, suffix := range []string{"-inl", "_inl", ".inl"} {
		name = strings.TrimSuffix(name, suffix)
	}
	for _, ending := range endings {
		found = append(found, files.Named(name+ending)...)
	}
	found = slices.DeleteFunc(found, func(other string) bool { return other == file || !files.Has(other) })
	slices.SortStableFunc(found, func(x, y string) int { return sharedFolders(file, y) - sharedFolders(file, x) })
	return found[:min(len(found), mostNamesakes)]
}
