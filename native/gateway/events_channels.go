package gateway

func (t *Table) channelEvents() {}
