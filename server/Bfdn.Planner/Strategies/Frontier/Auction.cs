using static Bfdn.Planner.Strategies.Frontier.Weights;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Pairs robots with frontiers, the cheapest pair first. Each pair makes others near it dearer.</summary>
internal sealed class Auction(Roads roads, Hinterland? hinterland)
{
    /// <summary>A rival this far away is as good as none.</summary>
    private const int FarAway = 60;

    /// <summary>The distance at which a robot counts for half in <see cref="Weights.Neighbours"/>.</summary>
    private const float Nearby = 4;

    /// <summary>How often squads may be put back in line because their price rose. It binds only in fleets of hundreds.</summary>
    private const int MostRequeues = 4096;

    private readonly List<int> _places = [];
    private readonly PriorityQueue<int, (float Cost, int Squad)> _line = new();
    private Offer[] _offers = new Offer[64];
    private int[] _offerAt = [];
    private Weights _weights;

    public void Run(List<Squad> squads)
    {
        ListOffers(squads);
        Appraise(squads.Sum(squad => squad.Robots.Count));

        // Costs only rise, so a squad whose cost is what it was when it joined the line is the cheapest.
        for (int i = 0; i < squads.Count; i++)
        {
            _line.Enqueue(i, (Cheapest(squads[i]).Cost, i));
        }

        for (int requeues = 0; _line.TryDequeue(out int i, out var queued);)
        {
            Squad squad = squads[i];
            (float cost, int place) = Cheapest(squad);
            if (cost <= queued.Cost || ++requeues > MostRequeues)
            {
                Award(squad, place);
            }

            if (squad.Won.Count < squad.Robots.Count)
            {
                _line.Enqueue(i, (cost, i));
            }
        }
    }

    private void ListOffers(List<Squad> squads)
    {
        _places.Clear();
        Growth.Ensure(ref _offerAt, roads.Count);
        foreach (Squad squad in squads)
        {
            foreach ((int place, int distance) in squad.Choices)
            {
                if (roads.Openings(place) == 0)
                {
                    continue;
                }

                if (_offerAt[place] >= _places.Count || _places[_offerAt[place]] != place)
                {
                    Growth.Ensure(ref _offers, _places.Count + 1);
                    _offers[_places.Count] = new Offer { Nearest = FarAway, Second = FarAway, Region = _places.Count };
                    _offerAt[place] = _places.Count;
                    _places.Add(place);
                }

                ref Offer offer = ref _offers[_offerAt[place]];
                offer.Second = Math.Min(offer.Second, squad.Robots.Count > 1 ? distance : Math.Max(offer.Nearest, distance));
                offer.Nearest = Math.Min(offer.Nearest, distance);
            }
        }
    }

    private void Appraise(int robots)
    {
        Weights w = _weights = new Weights(hinterland is null ? null : Math.Min(1, robots / (float)roads.Frontiers));
        hinterland?.Survey(_places);
        for (int i = 0; hinterland is not null && i < _places.Count; i++)
        {
            Prospect prospect = hinterland.ProspectOf(i);

            // A sweep can overshoot, and the cell itself is always there to be seen.
            float share = Math.Max(0.5f, prospect.Share);
            float gain = (w.Depth * roads.Depth(_places[i])) + (w.LogShare * Log2(share)) + (w.RootShare * MathF.Sqrt(share))
                + (w.Region * Log2(prospect.RegionSize)) + (prospect.IsPocket ? w.Pocket : 0) + (prospect.OnRim ? w.Rim : 0);
            _offers[i].Price = (w.WaysOn * prospect.WaysOn) + (w.WaysIn * roads.From(_places[i]).Length) - gain;
            _offers[i].Region = prospect.Region;
        }
    }

    private (float Cost, int Place) Cheapest(Squad squad)
    {
        (float Cost, int Place) best = (float.MaxValue, 0);
        foreach (Choice choice in squad.Bound is { } bound ? [bound] : squad.Choices.AsSpan())
        {
            float cost = Cost(squad, choice);
            best = cost < best.Cost ? (cost, choice.Place) : best;
        }

        return best;
    }

    private float Cost(Squad squad, Choice choice)
    {
        ref readonly Weights w = ref _weights;
        ref Offer offer = ref _offers[_offerAt[choice.Place]];
        int rival = choice.Distance <= offer.Nearest ? offer.Second : offer.Nearest;
        int backtrack = Math.Max(0, choice.Distance - roads.Depth(choice.Place) + roads.Depth(squad.Place));
        int crowd = offer.Robots / roads.Openings(choice.Place);
        return offer.Price + (w.Distance * choice.Distance) + (w.LogDistance * Log2(1 + choice.Distance))
            + (w.Backtrack * Log2(2 + backtrack)) - (w.Rival * Log2(1 + rival))
            + (w.RegionCrowd * Log2(1 + _offers[offer.Region].InRegion)) + (crowd == 0 ? 0 : w.Taken + (w.Crowd * Log2(crowd)));
    }

    private void Award(Squad squad, int place)
    {
        squad.Won.Add(place);
        _offers[_offerAt[place]].Robots++;
        _offers[_offers[_offerAt[place]].Region].InRegion++;
        foreach (Choice choice in squad.Choices)
        {
            if (roads.Openings(choice.Place) > 0)
            {
                _offers[_offerAt[choice.Place]].Price += _weights.Neighbours * Nearby / (Nearby + choice.Distance);
            }
        }
    }

    private struct Offer
    {
        /// <summary>The part of the cost that is the same for every robot.</summary>
        public float Price;

        /// <summary>The distances of the two nearest robots.</summary>
        public int Nearest;
        public int Second;

        /// <summary>Robots that have won it.</summary>
        public int Robots;

        /// <summary>The offer whose <see cref="InRegion"/> counts the robots that have won any frontier of its region.</summary>
        public int Region;
        public int InRegion;
    }
}
