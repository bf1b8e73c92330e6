package shadow

func (file) size() int { return 1 }

func (file) narrow(int) uint8 { return 0 }

func (file) grow() {}

func max(int, int) int { return 0 }
