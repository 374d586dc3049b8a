package gateway

func (t *table) communityEvents() {}
