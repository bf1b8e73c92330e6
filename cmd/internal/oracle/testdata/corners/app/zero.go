package app

// Each type here has one way to come by its zero value.

type inVariable struct{ a int }

var variable inVariable

func ZeroVariable() int {
	defer func() { variable.a = 5 }()
	return 10 / variable.a
}

type inNilMap struct{ b int }

var nilMap map[int]inNilMap

func ZeroFromNilMap(k int) int {
	made := inNilMap{b: 5}
	return made.b / nilMap[k].b
}

type inArray struct{ c int }

var array [4]inArray

func ZeroInArray(i int) int {
	array[0].c = 5
	return 10 / array[i&3].c
}

type partlySet struct{ d, e int }

var partly = partlySet{d: 1}

func ZeroLeftOut() int {
	defer func() { partly.e = 5 }()
	return 10 / partly.e
}

type inResult struct{ f int }

func result(set bool) (r inResult) {
	if set {
		r = inResult{f: 5}
	}
	return
}

func ZeroResult(set bool) int { return 10 / result(set).f }

type inUnnamedResult struct{ g int }

func recovered(n int) inUnnamedResult {
	defer func() { recover() }()
	return inUnnamedResult{g: 1 + 10/n&1}
}

func ZeroAfterPanic(n int) int { return 10 / recovered(n).g }

type inSelect struct{ h int }

var never chan inSelect

func ZeroInSelect() int {
	v := inSelect{h: 5}
	select {
	case v = <-never:
	default:
	}
	return 10 / v.h
}

type behindPointer struct{ i, j int }

var pointer = &behindPointer{i: 1}

func ZeroBehindPointer() int {
	defer func() { pointer.j = 5 }()
	return 10 / pointer.j
}

type overwritten struct{ k, l int }

func ZeroByOverwriting() int {
	p := &overwritten{k: 1, l: 2}
	overwrite(p)
	return 10 / p.l
}

func overwrite(p *overwritten) { *p = overwritten{k: 3} }
