package cache

import (
	"crypto/sha256"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unsafe"
)

// The shelf holds many small values, such as one for each source, of which a run
// reads a few and adds fewer. What a run adds becomes a new volume, and small
// volumes are merged from time to time.
const (
	// ShelfFolder is the folder in the cache that holds the volumes.
	ShelfFolder = "shelf"
	// MaxVolumes limits the volumes of the running build, and those of all others together.
	MaxVolumes = 8
	// MaxShelfBytes limits all volumes together.
	MaxShelfBytes = 512 << 20
	// keptVersions is how many values of one subject outlast a merge: enough for
	// both sides of a change on two branches.
	keptVersions = 4
)

// Item names a value on the shelf. Its first part stands for the subject, and the rest for the version.
type Item [itemSize]byte

const itemSize, subjectSize = 24, 8

// NewItem names what is made of a subject, such as a path, in one version, such as the id of its content.
func NewItem(kind, subject, version string) (item Item) {
	name := append(append(append(make([]byte, 0, 256), kind...), 0), subject...)
	sum := sha256.Sum256(name)
	copy(item[:], sum[:subjectSize])
	sum = sha256.Sum256(append(append(name, 0), version...))
	copy(item[subjectSize:], sum[:])
	return item
}

type shelf struct {
	dir string
	// owner starts the name of each volume of this build.
	owner string

	opening sync.Once
	// volumes holds what earlier runs wrote, the newest first.
	volumes []*volume

	mu sync.RWMutex
	// fresh is what this run has put, and failed says that it cannot be written.
	fresh  *draft
	failed bool
}

// Get returns the value that this run or an earlier one has put, if it is sound.
func (c *Cache) Get(item Item) (value string, found bool) {
	if c == nil {
		return "", false
	}
	s := &c.shelf
	s.opening.Do(s.open)
	data, found := s.getFresh(item)
	for i := 0; !found && i < len(s.volumes); i++ {
		data, found = s.volumes[i].get(item)
	}
	// Nothing writes to data again, so strings can point into it.
	return unsafe.String(unsafe.SliceData(data), len(data)), found
}

func (s *shelf) getFresh(item Item) ([]byte, bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.fresh == nil {
		return nil, false
	}
	return s.fresh.get(item)
}

// Put shelves a value, and does not keep data. Other runs see it once Close has returned.
func (c *Cache) Put(item Item, data []byte) {
	if c == nil {
		return
	}
	s := &c.shelf
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.fresh == nil && !s.failed {
		s.fresh = newDraft(s.dir)
		s.failed = s.fresh == nil
	}
	if !s.failed && s.fresh.size+len(data) <= MaxShelfBytes*3/4 {
		s.failed = !s.fresh.add(item, data)
	}
}

// names returns the files on the shelf, the newest volume of each build first.
func (s *shelf) names() (own, others []string) {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range slices.Backward(entries) {
		if name := entry.Name(); strings.HasPrefix(name, s.owner) {
			own = append(own, name)
		} else if strings.HasPrefix(name, volumePrefix) || strings.HasPrefix(name, unfinished) {
			others = append(others, name)
		}
	}
	return own, others
}

func (s *shelf) open() {
	own, _ := s.names()
	for _, name := range own {
		if v := openVolume(filepath.Join(s.dir, name), s.owner); v != nil {
			s.volumes = append(s.volumes, v)
		}
	}
}

// close leaves the shelf as if it had not been used.
func (s *shelf) close(keep bool) {
	for _, v := range s.volumes {
		v.close()
	}
	if s.fresh != nil && s.publish(s.fresh, keep && !s.failed) {
		s.merge()
		s.trim()
	}
	s.opening, s.volumes, s.fresh, s.failed = sync.Once{}, nil, nil, false
}

// publish names a draft so that it sorts after all earlier volumes.
func (s *shelf) publish(d *draft, keep bool) bool {
	unique := strings.TrimPrefix(filepath.Base(d.file.Name()), unfinished)
	name := s.owner + strconv.FormatInt(time.Now().UnixNano(), 16) + "-" + unique
	if keep = d.finish(s.owner) && keep && os.Rename(d.file.Name(), filepath.Join(s.dir, name)) == nil; !keep {
		_ = os.Remove(d.file.Name())
	}
	return keep
}

// merge joins the newest volumes once there are too many. It takes in an older one
// only when the newer ones have grown to half its size, so a commit seldom copies much.
func (s *shelf) merge() {
	own, _ := s.names()
	if len(own) <= MaxVolumes {
		return
	}
	joined := newDraft(s.dir)
	if joined == nil {
		return
	}
	versions, sound, taken := map[[subjectSize]byte]int{}, true, 0
	for ; taken < len(own) && sound; taken++ {
		v := openVolume(filepath.Join(s.dir, own[taken]), s.owner)
		if v == nil {
			continue
		}
		if len(own)-taken <= MaxVolumes/2 && v.size > 2*joined.size {
			v.close()
			break
		}
		for _, r := range v.inOrder() {
			subject := [subjectSize]byte(r.item[:])
			if _, again := joined.rows[r.item]; again || versions[subject] == keptVersions {
				continue
			}
			if data, ok := r.read(v.file); ok {
				versions[subject]++
				sound = sound && joined.add(r.item, data)
			}
		}
		v.close()
	}
	if s.publish(joined, sound) {
		for _, name := range own[:taken] {
			_ = os.Remove(filepath.Join(s.dir, name))
		}
	}
}

// trim also clears away, in time, what other builds and killed runs have left.
func (s *shelf) trim() {
	stats := func(names []string) (files []fs.FileInfo) {
		for _, name := range names {
			if stat, err := os.Lstat(filepath.Join(s.dir, name)); err == nil {
				files = append(files, stat)
			}
		}
		return files
	}
	ownNames, otherNames := s.names()
	own, others := stats(ownNames), stats(otherNames)
	slices.SortFunc(others, newestFirst)
	var size int64
	for i, file := range slices.Concat(own, others) {
		if size += file.Size(); i >= len(own)+MaxVolumes || size > MaxShelfBytes {
			_ = os.Remove(filepath.Join(s.dir, file.Name()))
		}
	}
}
