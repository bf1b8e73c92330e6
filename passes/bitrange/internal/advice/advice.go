// Package advice finds the declared range that would prove several operations at once.
//
// It looks for a parameter, a field, a variable or a type that their operands
// come from, and searches for the widest range of it that proves them. Each step
// analyses the functions again with that range assumed, so the advice is true.
package advice

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
)

// A Directive is a range that would prove some sites.
type Directive struct {
	Subject
	Allowed cmmcore.Range // an end is infinite if the type's own will do
	Sites   []*site.Site

	First, Last *types.Const // if the range is that of a type's constants
}

const (
	maxFuncs = 24 // that are looked at for one subject

	// The advice for a package may analyse this many instructions, and
	// a quarter of its own once more. A subject takes about so many analyses.
	baseBudget         = 100_000
	analysesPerSubject = 8
)

// A group is the sites that depend on one subject.
type group struct {
	Subject
	all   cmmcore.Range // what it can hold now
	sites []*site.Site
	reads map[*lowering.Func][]*cmmcore.Value
}

type adviser struct {
	budget int // in instructions
}

func size(f *lowering.Func) (instructions int) {
	for _, b := range f.SSA.Blocks {
		instructions += len(b.Instrs)
	}
	return instructions
}

// affords reports whether the budget is likely to last for g.
func (a *adviser) affords(g *group) bool {
	cost := 0
	for f := range g.reads {
		cost += analysesPerSubject * size(f)
	}
	return cost <= a.budget
}

// For returns directives that each prove at least two of the sites, which are in
// pkg, whose functions are funcs. No site belongs to two. Subjects that have a range already are left alone.
func For(pkg *types.Package, funcs []*lowering.Func, sites []*site.Site, declared func(Subject) bool) (directives []Directive) {
	var groups []*group
	bySubject := make(map[Subject]*group)
	for _, s := range sites {
		for _, r := range readsOf(s) {
			if r.Object.Pkg() != pkg || declared(r.Subject) {
				continue
			}
			g := bySubject[r.Subject]
			if g == nil {
				g = &group{Subject: r.Subject, reads: make(map[*lowering.Func][]*cmmcore.Value)}
				bySubject[r.Subject], groups = g, append(groups, g)
			}
			if g.reads[s.Func] == nil && len(g.reads) == maxFuncs {
				continue
			}
			g.all, g.reads[s.Func] = g.all.Join(r.value.Type().Range()), append(g.reads[s.Func], r.value)
			if !slices.Contains(g.sites, s) {
				g.sites = append(g.sites, s)
			}
		}
	}
	// The largest first. A type is listed after what has it, and wins only by being larger.
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(len(b.sites), len(a.sites)) })
	a := adviser{baseBudget}
	for _, f := range funcs {
		a.budget += size(f) / 4
	}
	advised := make(map[*site.Site]bool)
	for _, g := range groups {
		g.sites = slices.DeleteFunc(g.sites, func(s *site.Site) bool { return advised[s] })
		if len(g.sites) < 2 || !a.affords(g) {
			continue
		}
		if d, ok := a.advise(g); ok && waysIn(d, funcs) < len(d.Sites) {
			directives = append(directives, d)
			for _, s := range d.Sites {
				advised[s] = true
			}
		}
	}
	return directives
}

// proved returns those of the sites that are reached, and cannot fail, if the subject lies in r.
func (a *adviser) proved(g *group, sites []*site.Site, r cmmcore.Range) (proved []*site.Site) {
	results := make(map[*lowering.Func]*cmmcore.Result)
	for _, s := range sites {
		if results[s.Func] == nil {
			pins := make(map[*cmmcore.Value]cmmcore.Range)
			for _, v := range g.reads[s.Func] {
				pins[v] = r
			}
			results[s.Func] = s.Func.Result.Assuming(pins)
			a.budget -= size(s.Func)
		}
		if assumed := s.Under(results[s.Func]); assumed.Outcome.Reached && !assumed.MayFail() {
			proved = append(proved, s)
		}
	}
	return proved
}

func between(lo, hi int64) cmmcore.Range {
	return cmmcore.Between(cmmcore.Int64(lo), cmmcore.Int64(hi))
}

func (a *adviser) advise(g *group) (d Directive, ok bool) {
	d.Subject = g.Subject
	if first, last, r := enumeration(g.Object); first != nil {
		d.First, d.Last, d.Allowed, d.Sites = first, last, r, a.proved(g, g.sites, r)
		return d, len(d.Sites) >= 2
	}
	// Start from one value that proves many, and widen that while they stay proved.
	var seed int64
	for _, n := range [...]int64{1, 64, 4096} {
		if proved := a.proved(g, g.sites, between(n, n)); len(proved) > len(d.Sites) {
			seed, d.Sites = n, proved
		}
		if len(d.Sites) == len(g.sites) || !g.Length && len(d.Sites) >= 2 {
			break
		}
	}
	if len(d.Sites) < 2 {
		return d, false
	}
	holds := func(r cmmcore.Range) bool { return len(a.proved(g, d.Sites, r)) == len(d.Sites) }
	d.Allowed = widenDown(widenUp(between(seed, seed), g.all, holds), g.all, holds)
	d.Sites = a.proved(g, g.sites, d.Allowed)
	// A product of two unbounded numbers is proved by making one of them 0 or 1, which helps nobody.
	_, single := d.Allowed.Single()
	return d, !single && d.Allowed.Hi() != one && !g.all.Within(d.Allowed) && !g.contradicts(d.Allowed)
}

var (
	one      = cmmcore.Int64(1)
	integers = cmmcore.Integer.Range()
)

// widenUp raises the upper end of r, a small positive number, as far as holds allows.
func widenUp(r, all cmmcore.Range, holds func(cmmcore.Range) bool) cmmcore.Range {
	upTo := func(hi cmmcore.Int) cmmcore.Range { return cmmcore.Between(r.Lo(), hi) }
	if holds(upTo(integers.Hi())) {
		return upTo(integers.Hi())
	}
	allOnes := func(bits int64) cmmcore.Int { return cmmcore.Pow2(int(bits)).Sub(one) }
	bits := greatest(0, 64, func(bits int64) bool {
		return allOnes(bits).Cmp(r.Hi()) <= 0 || all.Contains(allOnes(bits)) && holds(upTo(allOnes(bits)))
	})
	// Nobody wants to read the exact limit of a large number.
	const exactBits = 16
	if bits >= exactBits {
		return upTo(allOnes(bits))
	}
	hi, _ := r.Hi().Int64()
	return upTo(cmmcore.Int64(greatest(max(hi, 1<<bits-1), 2<<bits-1, func(n int64) bool { return holds(upTo(cmmcore.Int64(n))) })))
}

// widenDown lowers the lower end of r, a small positive number, to no less than zero unless there need be none.
func widenDown(r, all cmmcore.Range, holds func(cmmcore.Range) bool) cmmcore.Range {
	from := func(lo int64) cmmcore.Range { return cmmcore.Between(cmmcore.Int64(lo), r.Hi()) }
	if open := cmmcore.Between(integers.Lo(), r.Hi()); all.Lo().Sign() < 0 && holds(open) {
		return open
	}
	if holds(from(0)) {
		return from(0)
	}
	lo, _ := r.Lo().Int64()
	return from(1 + greatest(0, lo, func(n int64) bool { return !holds(from(n)) }))
}

// greatest returns the greatest n from lo up to, but not including, hi that
// satisfies ok. Lo is taken to, and all below one that does.
func greatest(lo, hi int64, ok func(int64) bool) int64 {
	for lo+1 < hi {
		if middle := lo + (hi-lo)/2; ok(middle) {
			lo = middle
		} else {
			hi = middle
		}
	}
	return lo
}

// waysIn counts the operations that would each need a check, if d is about a type.
func waysIn(d Directive, funcs []*lowering.Func) (n int) {
	if _, isType := d.Object.(*types.TypeName); !isType {
		return 0
	}
	for _, f := range funcs {
		for _, op := range f.Operations {
			// A sum is left out, as one of numbers that are not negative is unlikely to fail.
			harmless := op.Value.Op() == cmmcore.Add && d.Allowed.Hi().IsInf()
			if op.Types[0] == d.Object.Type() && !harmless && !f.Result.Outcome(op.Value).Exact.Within(d.Allowed) {
				n++
			}
		}
	}
	return n
}

// contradicts reports whether the package plainly gives the subject a value outside r.
func (g *group) contradicts(r cmmcore.Range) bool {
	for _, s := range g.sites {
		for _, read := range readsOf(s) {
			if read.Subject != g.Subject {
				continue
			}
			v := read.value
			// A sentinel such as -1 shows as a lower bound that is not the type's.
			if sentinel := cmmcore.Int64(-1); !r.Contains(sentinel) && s.Point().Range(v).Lo() == sentinel {
				return true
			}
			source, ok := v.Origin.(*lowering.Source)
			if ok && slices.ContainsFunc(source.Stores(), func(store lowering.Store) bool {
				n, constant := store.Value.Constant()
				return constant && !r.Contains(n)
			}) {
				return true
			}
		}
	}
	return false
}
