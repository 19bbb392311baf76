from hypothesis import strategies as st

elements = st.fixed_dictionaries(
    {
        "permanent_load": st.just(0.0) | st.floats(0.01, 100),
        "variable_load": st.just(0.0) | st.floats(0.01, 100),
        "resistance": st.floats(1, 400),
        "wear_percent": st.floats(0, 99),
        "cov_resistance": st.floats(0.01, 1),
        "cov_permanent": st.just(0.0) | st.floats(0.01, 1),
        "cov_variable": st.just(0.0) | st.floats(0.01, 2),
    }
).filter(lambda element: element["permanent_load"] + element["variable_load"] > 0)


def in_another_unit(element, factor):
    names = ("permanent_load", "variable_load", "resistance")
    return element | {name: element[name] * factor for name in names}
