using System.Runtime.Intrinsics;
using Windfall.Markets.Core.Columns;

namespace Windfall.Markets.Tests.Columns;

public class ColumnTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(300)]
    [InlineData(1024)]
    public void Any_mix_of_constants_and_values_gives_the_bits_of_plain_arithmetic(int count)
    {
        var (pool, random) = (new ColumnPool(), new Random(count));
        pool.Reset(count);
        for (int mix = 0; mix < 8; mix++)
        {
            Column Operand(int bit) => (mix & bit) == 0 ? random.NextDouble() : Filled(pool, _ => random.NextDouble() - 0.5);
            var (a, b, c) = (Operand(1), Operand(2), Operand(4));
            var (product, difference, choice) = (pool.MultiplyAdd(a, b, c), pool.Subtract(a, b), pool.WhereNegative(a, b, c));
            Assert.Equal(mix == 0, product.IsConstant);
            Assert.All(Enumerable.Range(0, count), at =>
                Assert.Equal((a[at] * b[at] + c[at], a[at] - b[at], a[at] < 0 ? b[at] : c[at]), (product[at], difference[at], choice[at])));
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(1000)]
    public void A_copy_outlives_the_pool_of_its_original(int count)
    {
        var (scratch, pool) = (new ColumnPool(), new ColumnPool());
        scratch.Reset(count);
        pool.Reset(count);
        var (copy, constant) = (pool.Copy(Filled(scratch, at => at - 2.5)), pool.Copy(7));
        scratch.Reset(count);
        Filled(scratch, _ => -1);

        Assert.Equal(Enumerable.Range(0, count).Select(at => at - 2.5), copy.Values[..count].ToArray());
        Assert.Equal(7, constant.Constant);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(21)]
    [InlineData(32)]
    public void A_column_built_from_vectors_is_constant_only_if_no_value_differs(int differing)
    {
        var (pool, built) = (new ColumnPool(), new Column());
        double[] values = [.. Enumerable.Range(0, 32).Select(at => at == differing ? 1.0 : 4.0)];
        pool.Reset(values.Length);
        for (int at = 0; at < values.Length; at += Column.Lanes)
        {
            built.Set(at, Vector512.Create(values, at), pool);
        }

        Assert.Equal(differing == values.Length, built.IsConstant);
        Assert.Equal(values, values.Select((_, at) => built[at]));
    }

    private static Column Filled(ColumnPool pool, Func<int, double> valueAt)
    {
        var column = pool.Rent();
        for (int at = 0; at < pool.Count; at++)
        {
            column.Values[at] = valueAt(at);
        }

        return column;
    }
}
