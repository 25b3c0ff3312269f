package snapshot

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/go-git/go-billy/v5/osfs"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/cache"
	"github.com/go-git/go-git/v5/plumbing/format/config"
	"github.com/go-git/go-git/v5/plumbing/storer"
	"github.com/go-git/go-git/v5/storage/filesystem"
	"github.com/go-git/go-git/v5/storage/filesystem/dotgit"
)

// goGitHistory is the history where the git program is not installed.
type goGitHistory struct {
	// mu guards the storage, which is not safe for concurrent use.
	mu      sync.Mutex
	storage *filesystem.Storage
	// refusal is set when the repository has a format that go-git cannot read.
	refusal error
}

func (r *Repository) locateAlone(root, gitDir string, env environment) error {
	if env.gitDir != "" {
		root, gitDir = r.Root, env.gitDir
	}
	if readSetting(filepath.Join(gitDir, "HEAD")) == "" {
		return fmt.Errorf("`%s` is not a git directory", gitDir)
	}
	r.Root, r.GitDir = cmp.Or(env.workTree, root), gitDir
	r.CommonDir = absolute(gitDir, readSetting(filepath.Join(gitDir, "commondir")))
	const streamAbove = 1 << 20
	h := &goGitHistory{storage: filesystem.NewStorageWithOptions(
		dotgit.NewRepositoryFilesystem(osfs.New(r.GitDir), osfs.New(r.CommonDir)),
		cache.NewObjectLRUDefault(),
		filesystem.Options{
			KeepDescriptors:      true,
			LargeObjectThreshold: streamAbove,
			AlternatesFS:         osfs.New(filepath.VolumeName(gitDir) + string(filepath.Separator)),
		})}
	extensions := r.settings().Section("extensions")
	if extensions.Option("objectformat") == "sha256" {
		r.idSize, h.refusal = sha256Size, errors.New("the history of a SHA-256 repository needs the git program; install git")
	}
	if extensions.Option("refstorage") == "reftable" {
		h.refusal = errors.New("the history of a reftable repository needs the git program; install git")
	}
	r.history = h
	return nil
}

// settings returns as much of the repository's own git configuration as parses.
func (r *Repository) settings() *config.Config {
	settings := config.New()
	_ = config.NewDecoder(strings.NewReader(readSetting(filepath.Join(r.CommonDir, "config")) + "\n")).Decode(settings)
	return settings
}

// resolve knows names and ids, followed by any number of ~N and ^N.
func (h *goGitHistory) resolve(revision string) (string, error) {
	if h.refusal != nil {
		return "", h.refusal
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	name, steps := revision, ""
	if i := strings.IndexAny(revision, "~^"); i >= 0 {
		name, steps = revision[:i], revision[i:]
	}
	if strings.ContainsAny(name, "{:") || strings.Trim(steps, "~^0123456789") != "" {
		return "", fmt.Errorf("the revision `%s` needs the git program; install git, or name a branch, tag or commit id", revision)
	}
	commit := h.commit(h.lookUp(name))
	for steps != "" && commit != nil {
		rest := strings.TrimLeft(steps[1:], "0123456789")
		// A number out of range becomes the largest, which no history has.
		count, _ := strconv.Atoi(cmp.Or(steps[1:len(steps)-len(rest)], "1"))
		parent := 0
		if steps[0] == '^' && count > 0 {
			parent, count = count-1, 1
		}
		for ; count > 0 && commit != nil; count-- {
			if parent >= len(commit.parents) {
				return "", nil
			}
			commit = h.commit(hashOf(commit.parents[parent]))
		}
		steps = rest
	}
	if commit == nil {
		return "", nil
	}
	return hashOf(commit.id).String(), nil
}

func hashOf(id string) plumbing.Hash { return plumbing.Hash([]byte(id)) }

func (h *goGitHistory) lookUp(name string) plumbing.Hash {
	if name == "@" {
		name = "HEAD"
	}
	if plumbing.IsHash(name) {
		return plumbing.NewHash(name)
	}
	for _, rule := range plumbing.RefRevParseRules {
		if ref, err := storer.ResolveReference(h.storage, plumbing.ReferenceName(fmt.Sprintf(rule, name))); err == nil {
			return ref.Hash()
		}
	}
	const shortestID = 4
	var found plumbing.Hash
	if len(name) < shortestID || len(name) > 2*sha1Size || strings.Trim(name, "0123456789abcdef") != "" {
		return found
	}
	prefix := plumbing.NewHash(name[:len(name)&^1])
	candidates, _ := h.storage.HashesWithPrefix(prefix[:len(name)/2])
	for _, candidate := range candidates {
		if strings.HasPrefix(candidate.String(), name) && candidate != found {
			if !found.IsZero() {
				return plumbing.ZeroHash
			}
			found = candidate
		}
	}
	return found
}

// commit peels tags, and returns nil when id leads to no commit.
func (h *goGitHistory) commit(id plumbing.Hash) *commitHeader {
	c, err := readCommit(h.read, string(id[:]))
	if err != nil || c.id == c.tree {
		return nil
	}
	return c
}

// mergeBase is not go-git's, which fails at the edge of a shallow clone.
func (h *goGitHistory) mergeBase(a, b string) (string, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	_, parentsInA := h.ancestors(a)
	nearestFirst, _ := h.ancestors(b)
	superseded := map[plumbing.Hash]bool{}
	for _, id := range nearestFirst {
		for _, parent := range parentsInA[id] {
			superseded[parent] = true
		}
	}
	for _, id := range nearestFirst {
		if _, common := parentsInA[id]; common && !superseded[id] {
			return id.String(), nil
		}
	}
	return "", nil
}

// ancestors returns a commit and those before it, and the parents of each.
func (h *goGitHistory) ancestors(start string) (order []plumbing.Hash, parents map[plumbing.Hash][]plumbing.Hash) {
	parents = map[plumbing.Hash][]plumbing.Hash{}
	for queue := []plumbing.Hash{plumbing.NewHash(start)}; len(queue) > 0; queue = queue[1:] {
		if _, seen := parents[queue[0]]; seen {
			continue
		}
		if commit := h.commit(queue[0]); commit != nil {
			id := hashOf(commit.id)
			order, parents[id] = append(order, id), nil
			for _, parent := range commit.parents {
				parents[id], queue = append(parents[id], hashOf(parent)), append(queue, hashOf(parent))
			}
		}
	}
	return order, parents
}

func (h *goGitHistory) object(id string, limit int64) ([]byte, error) {
	if h.refusal != nil {
		return nil, h.refusal
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.read(id, limit)
}

func (h *goGitHistory) read(id string, limit int64) ([]byte, error) {
	hash := hashOf(id)
	if size, err := h.storage.EncodedObjectSize(hash); err == nil && size > limit {
		return nil, &TooLargeError{Size: size, Limit: limit}
	}
	found, err := h.storage.EncodedObject(plumbing.AnyObject, hash)
	if err != nil {
		return nil, fmt.Errorf("cannot read the object %s without the git program (%w); install git", hash, err)
	}
	content, err := found.Reader()
	if err != nil {
		return nil, err
	}
	defer content.Close() //nolint:errcheck // Only read.
	return readSized(content, found.Size(), limit)
}

func (h *goGitHistory) close() {
	h.mu.Lock()
	defer h.mu.Unlock()
	_ = h.storage.Close()
}
