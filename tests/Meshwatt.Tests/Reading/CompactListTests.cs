using CsCheck;
using Meshwatt.IO;

namespace Meshwatt.Tests.Reading;

/// <summary>What keeps long files small gives back what it was given.</summary>
public sealed class CompactListTests
{
    [Fact]
    public void It_holds_what_a_plain_list_holds()
    {
        var runs = Gen.Select(Gen.Long[-1000, 1000], Gen.Long[0, 2], Gen.Int[1, 150], Gen.Int[0, 70]).Array[1, 8];
        Seeded.Sample(runs, 200, all =>
        {
            var (compact, plain) = (new CompactList<long>(), new List<long>());
            foreach (var (first, step, length, removed) in all)
            {
                for (var i = 0; i < length; i++)
                {
                    compact.Add(first + (i * step));
                    plain.Add(first + (i * step));
                }

                for (var i = 0; i < removed && plain.Count > 1; i++)
                {
                    compact.RemoveLast();
                    plain.RemoveAt(plain.Count - 1);
                }

                compact[^1] = plain[^1] = first;
            }

            Assert.Equal(plain, compact);
            CompactList<long> rising = [.. plain.Order()];
            Assert.Equal(plain.Count(value => value < all[0].Item1), rising.LowerBound(all[0].Item1));
        });
    }

    [Fact]
    public void A_year_of_minutes_takes_a_fraction_of_an_array()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        CompactList<long> minutes = [.. Enumerable.Range(0, 525_600).Select(minute => 60L * minute)];

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, minutes.Count * sizeof(long) / 4);
    }

    [Fact]
    public void A_large_file_comes_back_from_a_snapshot_as_it_was()
    {
        var bytes = LargeArray.Of((33 << 20) + 7, i => (byte)(i % 251));

        // A part of an array is never handed back itself.
        var kept = new KeptFile(new(bytes, 1, bytes.Length - 1));

        Assert.True(kept.Bytes.AsSpan().SequenceEqual(bytes.AsSpan(1)));
    }
}
