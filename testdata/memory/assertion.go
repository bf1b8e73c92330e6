package memory

func Asserted(v, other any, f func()) (int32, int32, int32) {
	if n, ok := v.(int64); !ok || n < 0 || n > 1000 {
		return 0, 0, 0
	}
	f()
	return int32(v.(int64)),
		int32(other.(int64)), // want `conversion`
		int32(v.(int)) // want `conversion`
}

func AssertedAfterChange(p *any, f func()) uint8 {
	if (*p).(uint) > 255 {
		return 0
	}
	f()
	return uint8((*p).(uint)) // want `conversion`
}
