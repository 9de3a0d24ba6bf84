// A lower bound on states from labelled words. Two prefixes are apart if one suffix makes an
// accepted word of one and a rejected word of the other; a clique of that relation is the bound.
#include "engine/automata/lower_bound.h"

#include <algorithm>
#include <bitset>
#include <map>

#include "engine/automata/formats/samples.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// The shortest prefixes have the most suffixes, so only this many of them are candidates.
constexpr size_t kMostCandidates = 2048;
// The clique search settles for its best after this many steps.
constexpr size_t kMostSteps = 100'000'000;

using Candidates = std::bitset<kMostCandidates>;

class PrefixTree {
 public:
  explicit PrefixTree(std::span<const Sample> samples) {
    for (const Sample& sample : samples) {
      size_t node = 0;
      for (const Char letter : sample.word) {
        const auto [child, is_new] = nodes_[node].children.try_emplace(letter, nodes_.size());
        const size_t parent = std::exchange(node, child->second);
        if (is_new) nodes_.push_back({.parent = parent, .letter = letter});
      }
      const Sample*& known = nodes_[node].sample;
      if (known != nullptr && known->accepted != sample.accepted) {
        Refuse("line " + std::to_string(known->line) + " gives this word the other label",
               sample.line);
      }
      known = &sample;
    }
    for (size_t next = 0; next < order_.size(); ++next) {
      nodes_[order_[next]].rank = next;
      for (const auto& [letter, child] : nodes_[order_[next]].children) order_.push_back(child);
    }
    // Longer prefixes go first, so that the shorter ones can look their answers up.
    apart_.resize(std::min(order_.size(), kMostCandidates));
    for (size_t v = apart_.size(); v-- > 0;) {
      for (size_t u = 0; u < v; ++u) apart_[u][v] = apart_[v][u] = Separate(u, v, true).has_value();
    }
  }

  // Candidates go by their ranks, which are in the order of length.
  [[nodiscard]] const std::vector<Candidates>& apart() const { return apart_; }
  [[nodiscard]] std::string Prefix(size_t rank) const { return Path(0, order_[rank]); }
  [[nodiscard]] std::string Suffix(size_t u, size_t v) const {
    return Path(order_[u], *Separate(u, v, false));
  }

 private:
  struct Node {
    size_t parent = 0;
    Char letter = 0;
    size_t rank = 0;
    const Sample* sample = nullptr;
    std::map<Char, size_t> children = {};
  };

  [[nodiscard]] std::string Path(size_t ancestor, size_t node) const {
    Word word;
    for (; node != ancestor; node = nodes_[node].parent) word.push_back(nodes_[node].letter);
    std::ranges::reverse(word);
    return SpellWord({}, word);
  }

  // The node below `u` that shows the two to be apart. With `look_up`, it may stop short of it.
  [[nodiscard]] std::optional<size_t> Separate(size_t u, size_t v, bool look_up) const {
    std::vector<std::pair<size_t, size_t>> queue = {{order_[u], order_[v]}};
    for (size_t next = 0; next < queue.size(); ++next) {
      const Node& x = nodes_[queue[next].first];
      const Node& y = nodes_[queue[next].second];
      if (look_up && next > 0 && std::max(x.rank, y.rank) < apart_.size()) {
        if (apart_[x.rank][y.rank]) return queue[next].first;
        continue;
      }
      if (x.sample != nullptr && y.sample != nullptr && x.sample->accepted != y.sample->accepted) {
        return queue[next].first;
      }
      for (const auto& [letter, child] : y.children) {
        const auto other = x.children.find(letter);
        if (other != x.children.end()) queue.emplace_back(other->second, child);
      }
    }
    return std::nullopt;
  }

  std::vector<Node> nodes_ = std::vector<Node>(1);
  std::vector<size_t> order_ = {0};  // Of the nodes, breadth first.
  std::vector<Candidates> apart_;
};

// Branch and bound. Its first descent is the greedy choice of the shortest prefixes.
class CliqueSearch {
 public:
  explicit CliqueSearch(const std::vector<Candidates>& adjacent) : adjacent_(adjacent) {
    Candidates all;
    for (size_t i = 0; i < adjacent.size(); ++i) all.set(i);
    Extend(all, 0);
  }

  [[nodiscard]] const std::vector<size_t>& best() const { return best_; }

 private:
  void Extend(Candidates open, size_t next) {
    if (clique_.size() > best_.size()) best_ = clique_;
    for (size_t left = open.count(); clique_.size() + left > best_.size(); --left) {
      for (; !open[next]; ++next) ++steps_;
      if ((steps_ += 8) > kMostSteps) return;
      open.reset(next);
      clique_.push_back(next);
      Extend(open & adjacent_[next], next);
      clique_.pop_back();
    }
  }

  const std::vector<Candidates>& adjacent_;
  std::vector<size_t> clique_;
  std::vector<size_t> best_;
  size_t steps_ = 0;
};

}  // namespace

std::vector<std::string> LowerBound(std::string_view samples, Context& context) {
  const std::vector<Sample> labelled = ReadSamples(samples);
  const PrefixTree tree(labelled);
  const std::vector<size_t> clique = CliqueSearch(tree.apart()).best();
  std::vector<std::string> prefixes;
  for (size_t j = 0; j < clique.size(); ++j) {
    prefixes.push_back(tree.Prefix(clique[j]));
    for (size_t i = 0; context.tracing() && i < j; ++i) {
      context.Trace(Quote(prefixes[i]) + " and " + Quote(prefixes[j]) + " differ on the suffix " +
                    Quote(tree.Suffix(clique[i], clique[j])));
    }
  }
  return prefixes;
}

}  // namespace criba::detail::automata
