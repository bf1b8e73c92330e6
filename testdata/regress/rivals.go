package regress

// No part of a statement learns from another that may be put off until after it.

type worker struct {
	Share int
	Next  *worker
	Slots [2]int
}

func TargetField(ws []worker, jobs int) { ws[0].Share = jobs / len(ws) } // want `divide`

func TargetElement(ws [][2]int, jobs int) { ws[0][1] += jobs / len(ws) } // want `divide`

func TargetKey(m map[int]int, s []int, jobs int) { m[s[0]] = jobs / len(s) } // want `divide`

func TargetAfterwards(ws []worker, jobs int) int {
	ws[0].Share = jobs - len(ws)
	return jobs / len(ws)
}

func SliceIsHoisted(s, t []int) (int, []int) { return s[0], t[10/len(s):] } // want `divide`

func LengthIsHoisted(s []int, rows [][]int) int { return s[0] + len(rows[10/len(s)]) } // want `divide`

func MinimumIsHoisted(s []int) int { return s[0] + min(10/len(s), 1) } // want `divide`

func BothDivisions(x, d int) int {
	return x/d + // want `divide`
		max(10/d, 1) // want `divide`
}

func DivisionAfterwards(x, d int) int {
	q := x/d + x // want `divide`
	return q + 10/d
}

func LiteralParts(s []int) *worker { return &worker{Share: s[0], Slots: [2]int{min(10/len(s), 1)}} } // want `divide`

func beforeBranch(n int) bool { return uint8(n) > 0 } // want `conversion`

func BranchIsHoisted(a *[8]int, n int, ok bool) (int, bool) { return a[n], ok && beforeBranch(n) }

func afterBranch(n int) bool { return uint8(n) > 0 }

func BranchIsOrdered(a *[8]int, n int) bool { return a[n] > 0 && afterBranch(n) }

func afterCall(n int) int { return int(uint8(n)) }

func CallsAreOrdered(a *[8]int, n int, f func(...int) int) int { return f(a[n], 1) + afterCall(n) }

func ownArgument(_, n int) uint8 { return uint8(n) }

func CallFollowsArguments(a *[8]int, n int) uint8 { return ownArgument(a[n], n) }

func inRangeTarget(n int) int { return int(uint8(n)) & 1 } // want `conversion`

func RangeTargets(ws *[8]worker, out *[2]int, n int) {
	for ws[n].Share, out[inRangeTarget(n)] = range []int{1} {
	}
}

func inSend(n int) int { return int(uint8(n)) } // want `conversion`

func Send(cs *[8]chan int, n int) { cs[n] <- inSend(n) }

// go/ssa evaluates an index before the string or array that it indexes.

func textOf(n int) string { return "0123456789"[uint8(n)&1:] } // want `conversion`

func digit(n int) int {
	if n < 0 || n > 8 {
		panic("no digit")
	}
	return n
}

func IndexByCall(n int) byte { return textOf(n)[digit(n)] }

func SlicedBeforeCall(s string, n int) byte { return s[10/(n+1):][digit(n)] } // want `divide`

func arrayOf(n int) (a [4]uint8) {
	a[0] = uint8(n) // want `conversion`
	return a
}

func IndexByQuotient(n int) uint8 { return arrayOf(n)[[...]int{0, 1}[n]] }

// The receiver of a deferred or concurrent call is read after the calls among its arguments.

type level int

func (l *level) raise() int {
	*l = 300
	return 0
}

func (l level) deferred(int) { println(uint8(l)) } // want `conversion`

func (l level) started(_ int, done chan<- uint8) { done <- uint8(l) } // want `conversion`

func (l level) promoted(int) { println(uint8(l)) } // want `conversion`

func (l level) alone(int) { println(uint8(l)) }

func Receivers(done chan uint8) {
	l := new(level)
	*l = 1
	defer l.alone(0)
	defer l.deferred(l.raise())
	*l = 1
	go l.started(l.raise(), done)
	*l = 1
	holder := struct{ *level }{l}
	defer holder.promoted(l.raise())
}

func (l *level) lower() int {
	*l = 1
	return 0
}

func ArgumentOfEarlierCall(l *level, f func(...level) int) int {
	if *l < 0 || *l > 9 {
		return 0
	}
	return f(level(uint8(*l))) + l.raise()
}

func ReadBeforeBranch(l *level, ok bool) (uint8, bool) {
	l.lower()
	return uint8(*l), ok && l.raise() == 0 // want `conversion`
}
