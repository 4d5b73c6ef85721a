from ttsfilters.training.held_out import split_by_stem


def test_related_stems_stay_on_one_side_with_a_few_forms_each():
    stems = [f"{number:05}{ending}" for number in range(2000) for ending in ("ов", "ин")]
    train, test = split_by_stem({stem: [stem + "а", stem + "у", stem + "ы"] for stem in stems}, 2)
    assert len(train) + len(test) == 2 * len(stems)
    assert 0.01 < len(test) / len(train) < 0.05
    assert {form[:5] for form in train}.isdisjoint(form[:5] for form in test)
