package gateway

func (t *table) peopleEvents() {}
