package codelinks

import (
	"strings"
	"testing"

	"needlint/code"
	"needlint/internal/source/lang/known"
)

func TestMarkBindsSymbols(t *testing.T) {
	const source = `"""The store.

@need-ids: FILE_1
"""
import os
TEXT = "@need-ids: STRING_1"

# @need-ids: ABOVE_1, ABOVE_2
# Another comment.
@cached
# @need-ids: BETWEEN_1
def load():
    """@need-ids: DOC_1"""
    # @need-ids: INSIDE_1
    def local(): pass

LIMIT = 3  # @need-ids: TRAILING_1

class Store:
    """@need-ids: CLASS_1"""
    # @need-ids: METHOD_1
    def put(self):
        # @need-ids: BODY_1
        self.size = 1

# The @need-ids: marker is prose here, like "@need-ids: QUOTED_1".
# See @need-ids: SEEN_1 for more.
print(os.name)
def last(): pass
`
	f, err := known.ByPath("a.py").Parse("a.py", source)
	if err != nil {
		t.Fatal(err)
	}
	new(Settings).Mark(f)
	const want = "FILE_1= ABOVE_1=load ABOVE_2=load BETWEEN_1=load DOC_1=load INSIDE_1=load TRAILING_1=LIMIT " +
		"CLASS_1=Store METHOD_1=Store.put BODY_1=Store.put SEEN_1="
	if listMarkers(f) != want {
		t.Errorf("got  %s\nwant %s", listMarkers(f), want)
	}
}

// listMarkers shows each marker as it is written, with a + if it defines a record.
func listMarkers(f *code.File) string {
	var list []string
	for _, m := range f.Markers {
		item := f.Text[m.Span.Start:m.Span.End] + "=" + m.Symbol
		if m.Defines {
			item = "+" + item
		}
		list = append(list, item)
	}
	return strings.Join(list, " ")
}

func TestMarkFollowsTheSettings(t *testing.T) {
	s, _ := load(t, `
-- ubproject.toml --
[codelinks.projects.p]
source_discover = { src_dir = "src", comment_type = "python", exclude = ["vendor/"] }
analyse.need_id_refs.markers = ["Covers:"]
analyse.oneline_comment_style.needs_fields = [{ name = "title" }, { name = "type" }]
-- src/a.py --
`)
	const source = "# Covers: REQ_1\n# @need-ids: REQ_2\n# @Has no id, impl\ndef fill(): pass\n"
	for file, want := range map[string]string{
		"src/a.py": "REQ_1=fill +Has no id=fill", "src/vendor/a.py": "", "tools/a.py": "REQ_2=fill",
	} {
		f, err := known.ByPath(file).Parse(file, source)
		if err != nil {
			t.Fatal(err)
		}
		if s.Mark(f); listMarkers(f) != want {
			t.Errorf("%s: got %s", file, listMarkers(f))
		}
	}
}

func TestMarkNeedsNoGrammar(t *testing.T) {
	f := &code.File{Path: "A.cs", Text: "/// @need-ids: REQ_1\nclass A { string s = \"// @need-ids: REQ_2\"; }"}
	if new(Settings).Mark(f); listMarkers(f) != "REQ_1=" {
		t.Errorf("got %s", listMarkers(f))
	}
}

// Each id spells the symbol that it must be bound to, with FILE for none.
func TestMarkInEveryLanguage(t *testing.T) {
	for file, source := range map[string]string{
		"a.c": `// @need-ids: FILE
#include <stdio.h>
/* @need-ids: fill */
static inline
int fill(void) { return 0; }
// @need-ids: LIMIT
#define LIMIT 3
// @need-ids: tank
typedef struct {
  int level; ///< @need-ids: tank.level
} tank;
`,
		"a.cpp": `namespace plant {
// @need-ids: plant.Pump
template <typename T,
          typename U>
class Pump {
 public:
  /// @need-ids: plant.Pump.start
  [[nodiscard]]
  int start() const;
};
// @need-ids: plant.stop
extern "C" void stop() {}
}
`,
		"a.rs": `//! @need-ids: FILE
/// @need-ids: Pump
#[derive(
    Debug,
)]
pub struct Pump;
// @need-ids: Pump
impl Pump {
    // @need-ids: Pump.start
    /// Starts it.
    #[inline]
    pub fn start(&self) {}
}
`,
		"a.go": `// @need-ids: FILE
package a

// @need-ids: Pump
type Pump struct{}

const (
	// @need-ids: Limit
	Limit = 3
)

// @need-ids: Pump.Start
//
//go:noinline
func (Pump) Start() {}
`,
		"A.java": `/** @need-ids: A */
@Service(
    name = "a")
public class A {
  // @need-ids: A.start
  @Override
  public void start() {}
}
`,
		"a.ts": `// @need-ids: start
export const start = () => {};
/** @need-ids: Pump */
@Component({
  name: "a",
})
export class Pump {
  // @need-ids: Pump.stop
  @Listen(
    "stop")
  stop() {}
}
`,
	} {
		f, err := known.ByPath(file).Parse(file, source)
		if err != nil {
			t.Fatal(err)
		}
		if new(Settings).Mark(f); len(f.Markers) != strings.Count(source, defaultReference) {
			t.Errorf("%s: %s", file, listMarkers(f))
		}
		for _, m := range f.Markers {
			if m.Symbol != strings.TrimPrefix(m.ID, "FILE") {
				t.Errorf("%s: %s is bound to %q", file, m.ID, m.Symbol)
			}
		}
	}
}
