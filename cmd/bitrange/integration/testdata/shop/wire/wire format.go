package wire

func Length(body []byte) uint16 {
	if len(body) > 65536 {
		return 0
	}
	return uint16(len(body))
}

// Here is some room between the two excerpts.

func Tag(sizes map[string]int) uint8 {
	return uint8(sizes["</pre><img src=x onerror=document.title=1>"])
}
