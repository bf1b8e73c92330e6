package regress

func SelfPointer[T ~*T](x T) *T { return (*T)(x) }
