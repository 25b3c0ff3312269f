package report

import (
	"bytes"
	"fmt"
	"testing"
)

func TestAListInPartsIsTheSameJSON(t *testing.T) {
	type object struct {
		Version int
		Items   []map[string][]string
	}
	for _, count := range []int{0, 1, 256, 600} {
		whole := object{1, []map[string][]string{}}
		for i := range count {
			whole.Items = append(whole.Items, map[string][]string{fmt.Sprint(i): {"##[a]\u202e"}, "none": {}})
		}
		var want, got bytes.Buffer
		if err := EncodeJSON(&want, whole); err != nil {
			t.Fatal(err)
		}
		if err := EncodeJSONList(&got, object{1, whole.Items[:0]}, whole.Items); err != nil || got.String() != want.String() {
			t.Errorf("%d items give %.300q, %v", count, &got, err)
		}
	}
}
