package memo

import "testing"

func TestWeakKeepsOwnersApart(t *testing.T) {
	var counts Weak[string, int]
	first, second := new(string), new(string)
	*counts.Of(first) = 3
	if got := [2]int{*counts.Of(first), *counts.Of(second)}; got != [2]int{3, 0} {
		t.Errorf("the values are %v, want [3 0]", got)
	}
}
