"""pandas' indexes, xarray's dimensions and NumPy's masks."""

import pickle

import numpy as np
import pandas as pd
import pytest

TIMES = pd.date_range("2024-01-01", periods=3, freq="h", name="time")
T = pd.Series([200.0, 220.0, 240.0], TIMES)


def test_an_index_is_kept(ethane):
    for result in (
        ethane.saturation(T=T),
        ethane.state(T=T, P=1e5),
        ethane.state(P=[1e5, 2e5, 3e5], T=T).gas,
        ethane.state(T=T, P=1e3 * T),
    ):
        assert type(result.T) is type(result.P) is np.ndarray
        for each in (result, pickle.loads(pickle.dumps(result))):
            pd.testing.assert_series_equal(each.to_dataframe()["T"], T, check_names=False)
            assert each.to_dataframe().index.name == "time"
    assert ethane.state(T=T, P=[[1e5], [2e5]]).to_dataframe().index.equals(pd.RangeIndex(6))
    table = ethane.saturation(T=pd.DataFrame({"in": T, "out": T + 1.0})).to_dataframe()
    assert table.loc[(TIMES[1], "out"), "T"] == 221.0


def test_indexes_that_differ(ethane):
    with pytest.warns(
        UserWarning, match="T and P have different labels, and are paired by position"
    ) as caught:
        states = ethane.state(T=T, P=1e3 * T[::-1])
    assert caught[0].filename == __file__
    assert states.P.tolist() == [240e3, 220e3, 200e3]
    assert states.to_dataframe().index.equals(pd.RangeIndex(3))


def test_data_arrays_broadcast_by_name(ethane):
    xr = pytest.importorskip("xarray")
    hot, P = xr.DataArray(T), xr.DataArray([1e5, 2e5, 3e5], coords={"site": list("abc")})
    grid = ethane.state(T=hot, P=P)
    np.testing.assert_array_equal(grid.V, ethane.state(T=T.to_numpy()[:, None], P=P.values).V)
    np.testing.assert_array_equal(ethane.state(P=P, T=hot).V, grid.V.T)
    table = grid.to_dataframe()
    assert table.index.names == ["time", "site"]
    assert table.loc[(TIMES[0], "c"), ["T", "P"]].tolist() == [200.0, 3e5]
    np.testing.assert_array_equal(ethane.state(T=hot + 0.0 * P, P=P + 0.0 * hot).V, grid.V)
    assert ethane.saturation(T=hot + 0.0 * P).to_dataframe().index.equals(table.index)
    assert ethane.state(P=xr.DataArray(P.values, dims="time"), T=hot).to_dataframe().index.equals(TIMES)
    assert ethane.state(T=hot[0], P=P).to_dataframe().index.tolist() == list("abc")
    with pytest.warns(UserWarning, match="different labels"):
        ethane.state(T=hot, P=1e3 * hot[::-1])
    with pytest.raises(ValueError, match="'time' has two lengths: 3 in T and 1 in P"):
        ethane.state(T=hot, P=hot[:1])


def test_masks_inside_a_list(ethane):
    row = np.ma.array([200.0, -999.0], mask=[False, True])
    for given in ([row, row], ([row], [row]), [list(row), row]):
        for P in (ethane.saturation(T=given).P, ethane.state(T=given, VF=0.5).P, ethane.Psat(given)):
            np.testing.assert_allclose(P.ravel(), [ethane.Psat(200.0), np.nan] * 2)
