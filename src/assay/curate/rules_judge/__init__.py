from assay.curate.records import Assessment, Item


def assess(item: Item, *, extract: bool) -> Assessment:
    return Assessment("rules", True, forms=list(item.stated_answers[:1] or item.row.answers))
