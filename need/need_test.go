package need

import "testing"

func TestCoexists(t *testing.T) {
	project := &Project{Dir: ".", BuildMapping: map[string][]string{"suite": {"office"}, "office": {"mail", "chat"}}}
	only := func(exprs ...string) Need { return Need{Only: exprs} }
	tagged := func(tags ...string) Need { return Need{BuildTags: tags} }
	for _, c := range []struct {
		a, b Need
		want bool
	}{
		{only(), only(), true},
		{only("pro"), only(), true},
		{only("pro"), only("not pro"), false},
		{only("pro"), only("lite"), true},
		{only("a", "b"), only("not (a and b)"), false},
		{only("a or b"), only("not a"), true},
		{only("html"), only("latex"), false},
		{only("html"), only("epub"), true},
		{only("a and"), only("not a"), true},
		{tagged("eu"), tagged("us"), false},
		{tagged("eu", "uk"), tagged("uk"), true},
		{tagged("eu"), tagged("all"), true},
		{tagged("eu"), tagged(), true},
		{tagged("mail"), tagged("chat"), true},
		{tagged("suite"), tagged("chat"), true},
		{Need{Conditional: true}, only(), false},
	} {
		c.a.Project, c.b.Project = project, project
		if c.a.Coexists(&c.b) != c.want || c.b.Coexists(&c.a) != c.want {
			t.Errorf("%v %v with %v %v: want %v", c.a.Only, c.a.BuildTags, c.b.Only, c.b.BuildTags, c.want)
		}
	}
}

func TestGraphKeepsProjectsApart(t *testing.T) {
	one, two := &Project{Dir: "one"}, &Project{Dir: "two"}
	needs := []*Need{
		{ID: "A", Project: one},
		{ID: "B", Project: one, Parent: "A", Links: []Link{{Type: "links", ID: "A", Part: "x"}}},
		{ID: "A", Project: two},
	}
	g := NewGraph(needs)
	if len(g.WithID("A")) != 2 || g.Find(two, "A") != needs[2] || g.Needs()[1].ID != "B" {
		t.Errorf("WithID(A) = %v", g.WithID("A"))
	}
	if back := g.Backlinks(needs[0]); len(back) != 1 || back[0].From != needs[1] || back[0].Link.Part != "x" {
		t.Errorf("back links: %v", back)
	}
	if len(g.Children(needs[0])) != 1 || len(g.Children(needs[2]))+len(g.Backlinks(needs[2])) != 0 {
		t.Error("children or back links cross projects")
	}
}
