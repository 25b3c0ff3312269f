package program

import "testing"

func TestBoundaryPatterns(t *testing.T) {
	table := newBoundaryTable(map[string][]string{
		"network":    {"ourlib.rpc.*", "!ourlib.rpc.url", "*.dial"},
		"filesystem": {"fs::{read,{try_,}write}*", "Path.**.touch"},
	})
	for name, want := range map[string]string{
		"ourlib.rpc.call": "network", "ourlib.rpc.Channel.send": "network", "ourlib.rpc": "", "ourlib.rpc.url": "", "net.dial": "network",
		"fs.read_all": "filesystem", "fs.try_write": "filesystem", "fs.read.len": "", "Path.touch": "filesystem", "Path.a.b.touch": "filesystem", "Path.name": "",
	} {
		if got := table.kind(name); got != want {
			t.Errorf("kind(%q) = %q, want %q", name, got, want)
		}
	}
}
