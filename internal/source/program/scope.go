package program

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
)

// folder gathers a scope.
type folder struct {
	*Program
	scope *code.Scope
	// brief leaves out what BriefScope does not promise.
	brief bool
	// The private functions of home, of its companions and of annexes are helpers.
	home, annexes []*code.File
	// added holds the symbols in the scope: true once their branches count.
	added map[*code.Symbol]bool
	queue []visit
	// room is how many more helpers the scope may take in.
	room int
}

// spareFolders holds finished folders, whose lists and map have grown to a useful size.
var spareFolders = sync.Pool{New: func() any { return &folder{added: map[*code.Symbol]bool{}} }}

func (p *Program) newFolder(scope *code.Scope) *folder {
	f := spareFolders.Get().(*folder)
	f.Program, f.scope, f.room = p, scope, math.MaxInt
	return f
}

// largestKept bounds the maps that are used again, since clearing one takes as long as it was ever large.
const largestKept = 128

func (f *folder) recycle() {
	if len(f.added) <= largestKept {
		clear(f.added)
		clear(f.home)
		clear(f.queue)
		*f = folder{home: f.home[:0], added: f.added, queue: f.queue[:0]}
		spareFolders.Put(f)
	}
}

// visit is a symbol on its way into a scope.
type visit struct {
	symbol *code.Symbol
	via    string
	// handling is set when only error handling leads to the symbol.
	handling bool
	// args holds what the symbol's parameters stand for.
	args []string
}

// Scope implements code.Program.
func (p *Program) Scope(symbols ...*code.Symbol) *code.Scope {
	if len(symbols) == 1 {
		return p.ofSymbol(symbols[0]).scope.get(func() *code.Scope { return p.fold(symbols, false) })
	}
	return p.fold(symbols, false)
}

// BriefScope returns the part of a symbol's scope that its granularity rests on:
// its signatures, branches, raises, calls across a boundary and unparsed regions.
func (p *Program) BriefScope(s *code.Symbol) *code.Scope { return p.fold([]*code.Symbol{s}, true) }

func (p *Program) fold(symbols []*code.Symbol, brief bool) *code.Scope {
	f := p.newFolder(&code.Scope{Symbols: symbols})
	if f.brief = brief; len(symbols) == 1 && symbols[0].Kind == code.Function {
		f.room = p.mostHelpers(symbols[0].File)
	}
	for _, s := range symbols {
		f.home = append(f.home, s.File)
		for _, twin := range p.Twins(s) {
			f.enter(twin)
		}
		if s.Kind == code.Type {
			f.enterMembers(s)
		}
	}
	for _, v := range f.queue {
		f.scope.Signatures = append(f.scope.Signatures, v.symbol.Signatures...)
	}
	return f.finish()
}

// The scopes of a file's public functions have at most so many helpers in all, though each may have a few.
const helpersPerFile, fewHelpers = 300_000, 64

// mostHelpers bounds the scope of each function in a file. The work would otherwise
// grow with the square of the file's size, where many functions share many helpers.
func (p *Program) mostHelpers(file *code.File) int {
	return p.ofFile(file).mostHelpers.get(func() int {
		public := 1
		for _, s := range file.Symbols {
			if s.Kind == code.Function && !s.Private && !s.Declared {
				public++
			}
		}
		return max(fewHelpers, helpersPerFile/public)
	})
}

func (f *folder) enterMembers(owner *code.Symbol) {
	entered := map[*code.Symbol]bool{}
	// A definition may spell its class without the namespace, so twins can differ in name.
	for _, class := range f.Twins(owner) {
		prefix := class.Qualified() + "."
		for _, file := range f.Companions(class.File) {
			for _, member := range file.Symbols {
				if entered[member] || !strings.HasPrefix(member.Qualified(), prefix) || isNested(member) || member.Test != owner.Test {
					continue
				}
				for _, twin := range f.Twins(member) {
					if !entered[twin] {
						entered[twin] = true
						f.enter(twin)
					}
				}
			}
		}
	}
	for _, member := range f.extended(owner) {
		if member.Test == owner.Test {
			f.annexes = append(f.annexes, member.File)
			f.enter(member)
		}
	}
}

// isNested reports whether s is inside a function or a constant's value, whose
// behaviour covers it.
func isNested(s *code.Symbol) bool {
	owner := s.File.Symbol(s.Owner())
	if owner == nil && s.File.Language == "rust" {
		// A type within a function is no symbol, though its methods are.
		owner = s.File.Symbol(ident.Outer(s.Owner()))
	}
	return owner != nil && owner.Kind != code.Type &&
		slices.ContainsFunc(owner.Spans, func(span code.Span) bool { return span.Contains(s.NameSpan.Start) })
}

// enter queues a symbol that the record cites.
func (f *folder) enter(s *code.Symbol) {
	v := visit{symbol: s}
	if len(s.Signatures) > 0 {
		for _, p := range s.Signatures[len(s.Signatures)-1].Params {
			v.args = append(v.args, p.Name)
		}
	}
	f.queue = append(f.queue, v)
}

// FileScope implements code.Program.
func (p *Program) FileScope(files ...*code.File) *code.Scope {
	if len(files) == 1 {
		return p.ofFile(files[0]).scope.get(func() *code.Scope { return p.foldFiles(files) })
	}
	return p.foldFiles(files)
}

func (p *Program) foldFiles(files []*code.File) *code.Scope {
	f := p.newFolder(&code.Scope{})
	for _, file := range files {
		whole := code.Site{File: file, Span: code.Span{End: len(file.Text)}}
		f.addPart(whole)
		if file.Language == "" {
			f.scope.Unparsed = append(f.scope.Unparsed, whole)
			continue
		}
		f.home = append(f.home, file)
		for _, s := range file.Symbols {
			if isNested(s) || s.Test {
				continue
			}
			for _, twin := range p.Twins(s) {
				f.enter(twin)
			}
		}
	}
	for _, file := range files {
		if file.Language != "" {
			f.addBehaviour(p.link(file, nil), visit{})
		}
	}
	return f.finish()
}

// finish works off the queue, breadth first so that the nearest evidence leads.
func (f *folder) finish() *code.Scope {
	defer f.recycle()
	for i := 0; i < len(f.queue); i++ {
		v := f.queue[i]
		counted, present := f.added[v.symbol]
		if counted || present && v.handling {
			continue
		}
		f.added[v.symbol] = !v.handling
		own := f.link(v.symbol.File, v.symbol)
		if present {
			f.addBranches(own, v)
			f.follow(own, v)
			continue
		}
		if v.via != "" && v.symbol.Kind == code.Function {
			if f.room--; f.room < 0 {
				f.scope.Cut, f.scope.Unparsed = true, append(f.scope.Unparsed, code.Site{File: v.symbol.File, Span: v.symbol.NameSpan, Via: v.via})
				break
			}
		}
		f.scope.Members = append(f.scope.Members, v.symbol)
		for _, span := range v.symbol.Spans {
			f.addPart(code.Site{File: v.symbol.File, Span: span, Via: v.via})
		}
		if v.symbol.Kind == code.Function || v.via == "" {
			f.addBehaviour(own, v)
		} else {
			// What a constant's initialiser calls is not done by those who read it.
			f.addWords(own)
			f.followNames(own, v)
		}
	}
	f.options.Shared.folded.Add(int64(len(f.scope.Members)))
	return f.scope
}

func (f *folder) addPart(part code.Site) {
	for _, whole := range f.scope.Parts[:min(len(f.scope.Parts), 8)] {
		if whole.File == part.File && whole.Start <= part.Start && part.End <= whole.End {
			return
		}
	}
	// A brief scope needs its parts only to find the unparsed regions in them.
	if f.brief && len(part.File.Unparsed) == 0 {
		return
	}
	f.scope.Parts = append(f.scope.Parts, part)
	for _, region := range part.File.Unparsed {
		if region.Overlaps(part.Span) {
			region = code.Span{Start: max(region.Start, part.Start), End: min(region.End, part.End)}
			f.scope.Unparsed = append(f.scope.Unparsed, code.Site{File: part.File, Span: region, Via: part.Via})
		}
	}
}

func (f *folder) addBranches(own *linked, v visit) {
	f.scope.Branches = slices.Grow(f.scope.Branches, len(own.Branches))
	for _, branch := range own.Branches {
		branch.Via = v.via
		f.scope.Branches = append(f.scope.Branches, branch)
	}
}

func (f *folder) addBehaviour(own *linked, v visit) {
	s := f.scope
	if !v.handling {
		f.addBranches(own, v)
	}
	s.Raises = slices.Grow(s.Raises, len(own.raises))
	for _, raise := range own.raises {
		raise.Via = v.via
		s.Raises = append(s.Raises, raise)
	}
	if !f.brief {
		s.Calls, s.Comparisons = slices.Grow(s.Calls, len(own.calls)), slices.Grow(s.Comparisons, len(own.Comparisons))
	}
	for _, call := range own.calls {
		call.Via, call.Handling = v.via, call.Handling || v.handling
		if !f.brief || call.Boundary != "" {
			s.Calls = append(s.Calls, call)
		}
	}
	if !f.brief {
		f.addDetail(own, v)
	}
	f.follow(own, v)
}

func (f *folder) addDetail(own *linked, v visit) {
	s := f.scope
	for _, c := range own.Comparisons {
		c.Via, c.Left, c.Right = v.via, substitute(c.Left, v.args), substitute(c.Right, v.args)
		if c.Value.Kind == code.Named && c.Constant.Kind == code.NoValue {
			c.Constant = f.constant(c.File, v.symbol, c.Value.Text)
		}
		s.Comparisons = append(s.Comparisons, c)
	}
	for _, outcome := range own.Outcomes {
		// A helper's return goes to its caller; its raise ends the caller too.
		if v.via == "" || slices.ContainsFunc(own.raises, func(r code.Raise) bool { return r.Span == outcome.Span && !r.Returned }) {
			outcome.Via = v.via
			s.Outcomes = append(s.Outcomes, outcome)
		}
	}
	s.Builds = append(s.Builds, own.Builds...)
	s.Catches = append(s.Catches, own.Catches...)
	s.Shields = append(s.Shields, own.Shields...)
	f.addWords(own)
	// A sum, so that moving a member within its file changes nothing.
	s.Shape += own.Shape
}

func (f *folder) addWords(own *linked) {
	if s := f.scope; !f.brief {
		s.Uses = append(append(s.Uses, own.Uses...), own.libraries...)
		s.Literals = append(s.Literals, own.Literals...)
		s.Operators = append(s.Operators, own.Operators...)
	}
}

// follow queues the helpers, constants and fields that own refers to.
func (f *folder) follow(own *linked, from visit) {
	for _, call := range own.calls {
		for _, callee := range f.helpersOf(call) {
			next := visit{symbol: callee, handling: from.handling || call.Handling}
			if !f.brief && !f.added[callee] {
				next.args = arguments(call, callee, from.args)
			}
			f.push(next, from)
		}
	}
	f.followNames(own, from)
}

func (f *folder) followNames(own *linked, from visit) {
	for _, s := range own.refers {
		// A method has a TypeName when a field shares its name. Uncalled, the name is the field.
		if s.Kind == code.Constant || s.Kind == code.Field || s.TypeName == "" && f.isHelper(s) {
			for _, twin := range f.Twins(s) {
				f.push(visit{symbol: twin, handling: from.handling}, from)
			}
		}
	}
}

func (f *folder) push(v, from visit) {
	if v.via = from.via; v.via == "" || from.symbol.Kind != code.Function {
		v.via = v.symbol.Short()
	}
	if !f.added[v.symbol] {
		f.queue = append(f.queue, v)
	}
}

func (f *folder) helpersOf(call code.Call) []*code.Symbol {
	// Ruling out a function from elsewhere first saves the search for its twins.
	if call.Origin == code.Library || call.Target != nil && call.Target.Kind == code.Function && !f.isHome(call.Target.File) {
		return nil
	}
	// On a value of unknown type, only a name that outside code cannot have is sure
	// to mean the helper.
	if call.Origin == code.Unknown && !isSealed(call) {
		return nil
	}
	helpers, isOther := f.callees(call), func(s *code.Symbol) bool { return !f.isHelper(s) }
	if slices.ContainsFunc(helpers, isOther) {
		helpers = slices.DeleteFunc(slices.Clone(helpers), isOther)
	}
	if call.Origin == code.Unknown && len(helpers) != 1 {
		return nil
	}
	return helpers
}

func isSealed(call code.Call) bool {
	method := ident.Last(call.Name)
	if sealed := known.ByPath(call.File.Path).Sealed; sealed != nil {
		return method != "" && sealed(method)
	}
	return strings.HasPrefix(method, "_") && !strings.HasSuffix(method, "__")
}

func (f *folder) isHelper(s *code.Symbol) bool {
	return !f.options.KeepHelpersOut && s.Kind == code.Function && f.isHome(s.File) && f.IsPrivate(s)
}

func (f *folder) isHome(file *code.File) bool {
	return slices.Contains(f.home, file) || slices.Contains(f.annexes, file) || slices.ContainsFunc(f.home, func(own *code.File) bool {
		_, found := slices.BinarySearch(f.CompanionPaths(own), file.Path)
		return found
	})
}

// arguments says what each parameter of callee stands for in a call.
func arguments(call code.Call, callee *code.Symbol, outer []string) []string {
	if len(callee.Signatures) == 0 {
		return nil
	}
	params := callee.Signatures[len(callee.Signatures)-1].Params
	args := make([]string, len(params))
	for i, arg := range call.Args {
		if name, value, found := strings.Cut(arg, "="); found && !strings.ContainsAny(name, `"( `) {
			i, arg = slices.IndexFunc(params, func(p code.Param) bool { return p.Name == name }), value
		}
		if 0 <= i && i < len(args) {
			args[i] = substitute(arg, outer)
		}
	}
	return args
}

// substitute replaces each "$n" by the nth of args.
func substitute(form string, args []string) string {
	if !strings.Contains(form, "$") || strings.HasPrefix(form, `"`) {
		return form
	}
	pieces := strings.Split(form, "$")
	for i, piece := range pieces[1:] {
		rest := strings.TrimLeft(piece, "0123456789")
		n, err := strconv.Atoi(piece[:len(piece)-len(rest)])
		switch {
		case err != nil:
			pieces[i+1] = "$" + piece
		case n < len(args) && args[n] != "" && len(args[n]) < 200:
			pieces[i+1] = args[n] + rest
		default:
			pieces[i+1] = "_" + rest
		}
	}
	return strings.Join(pieces, "")
}
