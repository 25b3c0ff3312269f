//go:build unix

package benchmark

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	"needlint/benchmark/synthetic"
)

// scratch holds the binary and the projects.
var scratch string

// The test binary has two more roles, which its first argument selects.
const meterRole, parserRole = "meter", "parser"

func TestMain(m *testing.M) {
	switch role := append(os.Args, "")[1]; role {
	case meterRole:
		meter(os.Args[2], os.Args[3:])
	case parserRole:
		parseAll()
	default:
		scratch = must(os.MkdirTemp("", "needlint-benchmark"))
		defer os.RemoveAll(scratch) //nolint:errcheck // Nobody is left to tell.
		m.Run()
		printTables()
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

var needlint = sync.OnceValue(func() string {
	path := filepath.Join(scratch, "needlint")
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-o", path, "needlint/cmd/needlint").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	return path
})

// usage is what one process did.
type usage struct {
	Time, CPU time.Duration
	Megabytes float64
	Exit      int

	stdout, stderr []byte
}

// meter runs a command and writes its usage to a file. It is a small process of
// its own because a child's peak memory starts at that of its parent.
func meter(file string, command []string) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	start := time.Now()
	check(cmd.Start())
	_ = cmd.Wait() // The exit code is passed on.
	u := usage{Time: time.Since(start), CPU: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), Exit: cmd.ProcessState.ExitCode()}
	if u.Megabytes = float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6; runtime.GOOS != "darwin" {
		u.Megabytes *= 1024
	}
	check(os.WriteFile(file, must(json.Marshal(u)), 0o666))
}

// measure runs a command in dir, and fails unless it succeeds.
func measure(b *testing.B, dir string, command ...string) (u usage) {
	b.Helper()
	file := filepath.Join(scratch, "usage.json")
	cmd := exec.Command(must(os.Executable()), append([]string{meterRole, file}, command...)...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, synthetic.Environment(), &stdout, &stderr
	err := cmd.Run()
	if err == nil {
		err = json.Unmarshal(must(os.ReadFile(file)), &u)
	}
	if err != nil || u.Exit != 0 {
		b.Fatalf("%q: %v, exit code %d\n%.2000s\n%.2000s", command, err, u.Exit, &stdout, &stderr)
	}
	u.stdout, u.stderr = stdout.Bytes(), stderr.Bytes()
	return u
}

// median returns the run of the middle time, with the greatest memory of any.
func median(runs []usage) usage {
	slices.SortFunc(runs, func(a, b usage) int { return cmp.Compare(a.Time, b.Time) })
	middle := runs[len(runs)/2]
	for _, run := range runs {
		middle.Megabytes = max(middle.Megabytes, run.Megabytes)
	}
	return middle
}

// mean returns the mean time of some runs, with the greatest memory of any.
func mean(runs []usage) usage {
	u := usage{Megabytes: median(runs).Megabytes}
	for _, run := range runs {
		u.Time += run.Time / time.Duration(len(runs))
	}
	return u
}

// inTurns runs two things alternately, so that both meet the same machine.
func inTurns(rounds int, first, second func(round int) usage) (usage, usage) {
	var firsts, seconds []usage
	for round := range rounds {
		firsts, seconds = append(firsts, first(round)), append(seconds, second(round))
	}
	return median(firsts), median(seconds)
}

func ratio(a, b usage) float64 { return a.Time.Seconds() / b.Time.Seconds() }
