package cache

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

func item(subject, version any) Item {
	return NewItem("kind", fmt.Sprint(subject), fmt.Sprint(version))
}

// shelve puts one value as a run of its own does.
func shelve(dir, build string, item Item, value string) {
	c := Open(dir, build)
	c.Put(item, []byte(value))
	c.Close(true)
}

func shelved(dir, build string, item Item) string {
	c := Open(dir, build)
	defer c.Close(true)
	value, _ := c.Get(item)
	return value
}

func volumes(dir string) []string {
	files, _ := filepath.Glob(filepath.Join(dir, ShelfFolder, "*"))
	return files
}

func TestAValueIsFoundByItsItemAndBuildAlone(t *testing.T) {
	dir := t.TempDir()
	shelve(dir, "one", item("a", 1), "first")
	got := []string{
		shelved(dir, "one", item("a", 1)), shelved(dir, "one", item("a", 2)), shelved(dir, "one", item("b", 1)),
		shelved(dir, "one", NewItem("other", "a", "1")), shelved(dir, "two", item("a", 1)),
	}
	if !slices.Equal(got, []string{"first", "", "", "", ""}) {
		t.Errorf("got %q", got)
	}
}

func TestARunSeesWhatItPutAndMayDropIt(t *testing.T) {
	dir := t.TempDir()
	c := Open(dir, "one")
	c.Put(item("a", 1), []byte("first"))
	if value, _ := c.Get(item("a", 1)); value != "first" {
		t.Errorf("got %q", value)
	}
	if c.Close(false); len(volumes(dir)) > 0 {
		t.Errorf("%q are left", volumes(dir))
	}
}

func TestNoDamagedValueIsGiven(t *testing.T) {
	dir := t.TempDir()
	c := Open(dir, "one")
	want := []string{"first", "second", "third"}
	for i, value := range want {
		c.Put(item(i, 1), []byte(value))
	}
	c.Close(true)
	file := volumes(dir)[0]
	sound, _ := os.ReadFile(file)
	for at := range sound {
		flipped := slices.Clone(sound)
		flipped[at] ^= 1 << (at % 8)
		for _, damaged := range [][]byte{flipped, sound[:at], sound[at+1:]} {
			if err := os.WriteFile(file, damaged, 0o666); err != nil {
				t.Fatal(err)
			}
			lost := 0
			for i, value := range want {
				if got := shelved(dir, "one", item(i, 1)); got == "" {
					lost++
				} else if got != value {
					t.Fatalf("byte %d: got %q for %q", at, got, value)
				}
			}
			if lost == 0 {
				t.Fatalf("byte %d: the damage was not seen", at)
			}
		}
	}
}

func TestMergesKeepEachSubjectsLatestVersions(t *testing.T) {
	const runs = 60
	dir := t.TempDir()
	large := strings.Repeat("x", 1<<16)
	shelve(dir, "one", item("large", 0), large)
	first := volumes(dir)[0]
	for run := range runs {
		c := Open(dir, "one")
		c.Put(item("edited", run), fmt.Append(nil, "edit ", run))
		c.Put(item(run, 0), fmt.Append(nil, "file ", run))
		if c.Close(true); len(volumes(dir)) > MaxVolumes {
			t.Fatalf("there are %d volumes", len(volumes(dir)))
		}
	}
	edits := 0
	for run := range runs {
		edit := shelved(dir, "one", item("edited", run))
		if edit != "" {
			edits++
		}
		if shelved(dir, "one", item(run, 0)) != fmt.Sprint("file ", run) || run >= runs-keptVersions && edit != fmt.Sprint("edit ", run) {
			t.Errorf("a value of run %d is lost", run)
		}
	}
	if edits > MaxVolumes*keptVersions {
		t.Errorf("%d versions of one subject are kept", edits)
	}
	if volumes(dir)[0] != first || shelved(dir, "one", item("large", 0)) != large {
		t.Error("the large volume should be left alone")
	}
}

func TestOtherBuildsVolumesGoInTime(t *testing.T) {
	dir := t.TempDir()
	for build := range 3 * MaxVolumes {
		shelve(dir, fmt.Sprint(build), item("a", 1), "value")
	}
	if got := len(volumes(dir)); got != MaxVolumes+1 {
		t.Errorf("there are %d volumes", got)
	}
}

func TestConcurrentRunsShareAShelf(t *testing.T) {
	dir := t.TempDir()
	var runs sync.WaitGroup
	for run := range 6 {
		runs.Go(func() {
			for step := range 20 {
				shelve(dir, "one", item(run, step), fmt.Sprint(run, step))
				if got := shelved(dir, "one", item(run, step)); got != "" && got != fmt.Sprint(run, step) {
					t.Errorf("got %q", got)
				}
			}
		})
	}
	runs.Wait()
	if len(volumes(dir)) == 0 {
		t.Error("nothing was shelved")
	}
}
