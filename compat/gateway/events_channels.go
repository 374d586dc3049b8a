package gateway

func (t *table) channelEvents() {}
