package sphinx

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/text"
	"needlint/internal/support/memo"
)

const (
	// maxIncludeDepth is how long a chain of includes may be.
	maxIncludeDepth = 40
	// maxIncludes is how many includes one document may expand, nested ones counted.
	maxIncludes = 10_000
)

// fragment is a part of a file, as an include reads it.
type fragment struct {
	path                  string
	startLine, endLine    string
	startAfter, endBefore string
	markdown, inRecord    bool
}

// resolve finds a file as Sphinx does: from the document, even when an included
// file names it, or with a leading slash from the source folder.
func (g *page) resolve(name string) (file string, found bool) {
	rest, rooted := strings.CutPrefix(name, "/")
	dirs := []string{path.Dir(g.path)}
	if rooted && g.implicit {
		// The source folder is not known, but it is above the document.
		for dir := dirs[0]; dir != "." && dir != "/"; dirs = append(dirs, dir) {
			dir = path.Dir(dir)
		}
	} else if rooted {
		dirs[0] = g.Dir
	}
	for _, dir := range dirs {
		if file, inside := settings.Resolve(dir, rest); inside && g.files.Has(file) {
			return file, true
		}
	}
	return "", false
}

func (g *page) include(node *markup.Node, s scope) {
	name := strings.ReplaceAll(node.Argument, "\n", "")
	if node.Option("literal") != nil || node.Option("code") != nil || strings.HasPrefix(name, "<") || name == "" {
		return
	}
	file, found := g.resolve(name)
	if !found {
		if !s.absent {
			g.open("", node.Pos, "include "+node.Pos.Path+" "+name,
				fmt.Sprintf("the included `%s` is not in the repository, so a link to an unknown id is not reported", name))
		}
		return
	}
	markdown := node.Markdown || node.Name == "mdinclude"
	if parser := strings.ToLower(node.Value("parser")); parser != "" && !node.Markdown {
		markdown = strings.Contains(parser, "myst") || strings.Contains(parser, "mark")
	}
	g.splice(node, fragment{
		path: file, startLine: node.Value("start-line"), endLine: node.Value("end-line"),
		startAfter: node.Value("start-after"), endBefore: node.Value("end-before"), markdown: markdown,
	}, s)
}

// splice walks a fragment in the place of node.
func (g *page) splice(node *markup.Node, f fragment, s scope) {
	g.includes++
	switch {
	case slices.Contains(g.including, f):
		var chain []string
		for _, outer := range g.including[slices.Index(g.including, f):] {
			chain = append(chain, outer.path)
		}
		g.mistake(node.Pos, 0, "", "cycle "+f.path, fmt.Sprintf("this include is circular: `%s` > `%s`", strings.Join(chain, "` > `"), f.path),
			"remove one of these includes")
		return
	case len(g.including) > maxIncludeDepth || g.includes > maxIncludes:
		g.note(node.Pos, "includes "+g.path,
			fmt.Sprintf("`%s` is not fully checked: it passes the limit of %d nested includes or %d in all", g.path, maxIncludeDepth, maxIncludes),
			"use a toctree instead")
		g.mayDefine("")
		return
	case !g.spend(0):
		return
	}
	whole, err := memo.Result(&g.included, f.path, func() (string, error) { return text.Read(g.files, f.path) })
	if err != nil {
		pos := node.Pos
		pos.Path, pos.Line, pos.Column = f.path, 1, 1
		g.unread(pos, "this included file is not checked: "+err.Error(), "store it as a text file")
		return
	}
	key := f
	key.inRecord = s.parent != nil
	tree, err := memo.Result(&g.fragments, key, func() (parsed, error) {
		g.spend(len(whole))
		source, err := f.clip(whole)
		return g.parse(source, f.markdown, key.inRecord), err
	})
	if err != nil {
		if g.matters(whole, f.markdown) {
			g.mistake(node.Pos, 0, "", "clip "+f.path+err.Error(), fmt.Sprintf("`%s` cannot be included: %v", f.path, err), "correct the option")
		}
		return
	}
	g.spend(weigh(&tree.Body))
	g.including = append(g.including, f)
	g.walkFile(f.path, f.markdown, tree, s)
	g.including = g.including[:len(g.including)-1]
}

func weigh(body *markup.Body) int {
	weight := (len(body.Prose) + len(body.Comments)) * changeCost
	for i := range body.Nodes {
		node := &body.Nodes[i]
		weight += nodeCost + weigh(&node.Body)
		for j := range node.Options {
			weight += nodeCost/4 + len(node.Options[j].Value)
		}
	}
	return weight
}

// clip returns the part of a file's text that the fragment selects.
func (f fragment) clip(whole string) (markup.Source, error) {
	start, end := 0, len(whole)
	var err error
	if f.startLine != "" {
		if start, err = lineOffset(whole, f.startLine); err != nil {
			return markup.Source{}, err
		}
	}
	if f.endLine != "" {
		if end, err = lineOffset(whole, f.endLine); err != nil {
			return markup.Source{}, err
		}
	}
	end = max(start, end)
	if f.startAfter != "" {
		at := strings.Index(whole[start:end], f.startAfter)
		if at < 0 {
			return markup.Source{}, fmt.Errorf("it does not hold the `:start-after:` text `%s`", f.startAfter)
		}
		start += at + len(f.startAfter)
	}
	if f.endBefore != "" {
		at := strings.Index(whole[start:end], f.endBefore)
		if at < 0 {
			return markup.Source{}, fmt.Errorf("it does not hold the `:end-before:` text `%s`", f.endBefore)
		}
		end = start + at
	}
	before := whole[:start]
	first := markup.Point{
		Line:   int32(1 + strings.Count(before, "\n")),
		Column: int32(1 + markup.Width(before[strings.LastIndexByte(before, '\n')+1:])),
	}
	return markup.Source{Path: f.path, Text: whole[start:end], Starts: []markup.Point{first}}, nil
}

// lineOffset returns where a line starts. As in a Python slice, lines count from
// 0, and a negative number counts from the end.
func lineOffset(whole, number string) (int, error) {
	index, err := strconv.Atoi(number)
	if err != nil {
		return 0, fmt.Errorf("`%s` is no line number", number)
	}
	if index < 0 {
		index += strings.Count(strings.TrimSuffix(whole, "\n"), "\n") + 1
	}
	offset := 0
	for line := range strings.Lines(whole) {
		if index--; index < 0 {
			break
		}
		offset += len(line)
	}
	return offset, nil
}
