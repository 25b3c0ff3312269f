package snapshot

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestManyMovesTakeFewProcesses(t *testing.T) {
	files, want := Memory{"deleted.py": "deleted"}, map[string]string{}
	for i := range 2 * mostPathspecs {
		name := fmt.Sprintf("/%d.py", i)
		files["old"+name], want["old"+name] = name, "new"+name
	}
	s := newRepository(t)
	s.commit(files)
	s.git("checkout", "-b", "side")
	s.git("mv", "old", "between")
	s.commit(nil)
	s.git("checkout", "-")
	s.git("rm", "deleted.py")
	s.commit(nil)
	s.git("merge", "--no-edit", "side")
	s.git("mv", "between", "new")
	s.commit(nil)

	r, trace := s.open(), filepath.Join(t.TempDir(), "trace")
	r.git.env = append(r.git.command().Environ(), "GIT_TRACE="+trace)
	if got := must(r.Moves(append(slices.Collect(maps.Keys(files)), "never.py"))); !maps.Equal(got, want) {
		t.Errorf("moves: %v", got)
	}
	if walks := strings.Count(string(must(os.ReadFile(trace))), "git rev-list"); walks != 2 {
		t.Errorf("history was walked %d times for two renames in a row", walks)
	}
}
