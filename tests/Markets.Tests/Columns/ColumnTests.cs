using Windfall.Markets.Columns;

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
    public void Kept_columns_survive_while_the_others_are_lent_again(int count)
    {
        var pool = new ColumnPool();
        pool.Reset(count);
        List<(Column Column, double Value)> kept = [(Filled(pool, _ => -1), -1)];
        for (int round = 0; round < 40; round++)
        {
            int lent = pool.Lent;
            Column[] made = [.. Enumerable.Range(0, 5).Select(step => Filled(pool, _ => 10 * round + step))];
            pool.KeepOnly(lent, made[3], 7, kept[0].Column, made[1], made[3]);
            kept.AddRange([(made[3], 10 * round + 3), (made[1], 10 * round + 1)]);
        }

        Assert.Equal(kept.Count, pool.Lent);
        Assert.All(kept, entry => Assert.Equal(Enumerable.Repeat(entry.Value, count), entry.Column.Values[..count].ToArray()));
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
