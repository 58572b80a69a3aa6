/** Prices are in hundredths of a currency unit. A SKU without `stock` is not tracked. */
export interface ToySku {
  code: string;
  options?: Record<string, string>;
  price: number;
  compareAtPrice?: number;
  stock?: number;
}

export interface Toy {
  id: string;
  title: string;
  categories: ToyCategory[];
  /** A paragraph, then a list of facts. */
  story: string;
  facts: string[];
  /** The gateway serves each as `/demo/<name>.svg`. */
  pictures: string[];
  skus: ToySku[];
}

export const toyCategories = {
  'Wooden toys': '59eb8300040fa80b29930001',
  'Soft toys': '59eb8300040fa80b29930002',
  'Things that go': '59eb8300040fa80b29930003',
  'Games and puzzles': '59eb8300040fa80b29930004',
  'Art and music': '59eb8300040fa80b29930005',
  Outdoors: '59eb8300040fa80b29930006',
} as const;

type ToyCategory = keyof typeof toyCategories;

/** The first three are in the demo cart, with the ids and prices that the examples rely on. */
export const toys: Toy[] = [
  {
    id: '59eb83c0040fa80b29938e3f',
    title: 'Wooden Steam Train',
    categories: ['Wooden toys', 'Things that go'],
    story:
      'An engine and three wagons that couple with magnets, so even the smallest driver can shunt them. The logs, the blocks and the coal all come out, and usually turn up under the sofa.',
    facts: ['Beech, with water-based paint', '48 cm long when coupled', 'From 18 months'],
    pictures: ['train', 'train-whole', 'train-logs', 'train-blocks', 'train-coal', 'train-box'],
    skus: [{ code: '010', price: 2699 }],
  },
  {
    id: '59eb83c0040fa80b29938e40',
    title: 'Rainbow Stacking Rings',
    categories: ['Wooden toys'],
    story:
      'Five rings and a ball on a base that rocks and rights itself. Stack them by size, by colour, or in whatever order seems best today.',
    facts: ['Maple, sanded smooth', '18 cm tall', 'From 12 months'],
    pictures: ['stacking-rings'],
    skus: [{ code: '020', price: 1299 }],
  },
  {
    id: '59eb88bd040fa8125aa9c400',
    title: 'Barnaby Bear',
    categories: ['Soft toys'],
    story:
      'Barnaby has a weighted seat, so he sits up at tea parties, and stitched eyes, so he can go to bed with anyone. He takes off his scarf for the washing machine.',
    facts: ['Cotton plush', '32 cm tall', 'From birth'],
    pictures: ['bear'],
    skus: [{ code: '030', price: 2699 }],
  },
  {
    id: '59eb88bd040fa8125aa9c401',
    title: 'Moon Rocket',
    categories: ['Things that go'],
    story:
      'Three floors, a ladder and a porthole to wave from. The nose cone lifts off and doubles as a lander for the trip from the bed to the carpet.',
    facts: ['Birch plywood', '42 cm tall, with two astronauts', 'From 3 years'],
    pictures: ['rocket'],
    skus: [{ code: '040', price: 3450, compareAtPrice: 4200, stock: 14 }],
  },
  {
    id: '59eb88bd040fa8125aa9c402',
    title: 'Wind-Up Robot',
    categories: ['Things that go'],
    story:
      'Ten turns of the key and he marches across the kitchen table, arms swinging. He has no idea where the table ends, so someone should be there to catch him.',
    facts: ['Tin, with rolled edges', '16 cm tall; needs no batteries', 'From 6 years'],
    pictures: ['robot-teal', 'robot-red'],
    skus: [
      { code: '050-T', options: { Colour: 'Teal' }, price: 1850, stock: 22 },
      { code: '050-R', options: { Colour: 'Red' }, price: 1850, stock: 3 },
    ],
  },
  {
    id: '59eb88bd040fa8125aa9c403',
    title: 'Eight-Note Xylophone',
    categories: ['Art and music', 'Wooden toys'],
    story:
      'One octave, properly tuned, which the rest of the house will be glad of. The song cards are printed in the colours of the bars.',
    facts: ['Steel bars on a beech frame', 'Two mallets and six song cards', 'From 2 years'],
    pictures: ['xylophone'],
    skus: [{ code: '060', price: 2200, stock: 31 }],
  },
  {
    id: '59eb88bd040fa8125aa9c404',
    title: 'Diamond Kite',
    categories: ['Outdoors'],
    story:
      'It goes up in a light breeze and stays there. The frame clicks together in a minute, and the long tail keeps it steady while you eat your sandwich.',
    facts: ['Ripstop nylon on glass-fibre spars', '40 m of line on a winder', 'From 5 years'],
    pictures: ['kite-sunset', 'kite-ocean'],
    skus: [
      { code: '070-SS', options: { Colour: 'Sunset', Size: '70 cm' }, price: 1500, stock: 18 },
      { code: '070-SL', options: { Colour: 'Sunset', Size: '110 cm' }, price: 2100, stock: 9 },
      { code: '070-OS', options: { Colour: 'Ocean', Size: '70 cm' }, price: 1500, stock: 12 },
      { code: '070-OL', options: { Colour: 'Ocean', Size: '110 cm' }, price: 2100, stock: 0 },
    ],
  },
  {
    id: '59eb88bd040fa8125aa9c405',
    title: 'Chloé the Rabbit',
    categories: ['Soft toys'],
    story:
      'Her long ears are made for carrying her by, and are sewn on with that in mind. The small one fits a coat pocket; the large one needs her own seat.',
    facts: ['Brushed cotton, with a linen dress', 'Machine washable', 'From birth'],
    pictures: ['rabbit'],
    skus: [
      { code: '080-S', options: { Size: 'Small' }, price: 1600, stock: 25 },
      { code: '080-M', options: { Size: 'Medium' }, price: 2400, stock: 16 },
      { code: '080-L', options: { Size: 'Large' }, price: 3800, stock: 4 },
    ],
  },
  {
    id: '59eb88bd040fa8125aa9c406',
    title: 'Castle Building Blocks',
    categories: ['Wooden toys'],
    story:
      'Arches, columns, cubes and roofs, all cut to one measure so that towers come out level. They fall down with a very satisfying noise.',
    facts: ['Beech, plain and painted', 'In a cotton drawstring bag', 'From 2 years'],
    pictures: ['blocks'],
    skus: [
      { code: '090-50', options: { Pieces: '50' }, price: 2900, stock: 20 },
      { code: '090-100', options: { Pieces: '100' }, price: 4900, compareAtPrice: 5800, stock: 11 },
    ],
  },
  {
    id: '59eb88bd040fa8125aa9c407',
    title: 'Pond Sailing Boat',
    categories: ['Outdoors', 'Things that go'],
    story:
      'A real little yacht, with a weighted keel and sails that you can trim. Set her off from one side of the pond and run round to meet her.',
    facts: ['Varnished pine, cotton sails', '30 cm long, with a stand', 'From 4 years'],
    pictures: ['boat'],
    skus: [{ code: '100', price: 3200, stock: 8 }],
  },
  {
    id: '59eb88bd040fa8125aa9c408',
    title: 'Marching Drum',
    categories: ['Art and music'],
    story:
      'It has a strap for parades and a warm, low voice. One end of each stick is felted, for early mornings.',
    facts: ['Birch shell, 20 cm across', 'Two sticks and a strap', 'From 3 years'],
    pictures: ['drum'],
    skus: [{ code: '110', price: 1995, stock: 17 }],
  },
  {
    id: '59eb88bd040fa8125aa9c409',
    title: 'Sunny Hills Jigsaw',
    categories: ['Games and puzzles'],
    story:
      'One picture, cut three ways, so that brothers and sisters can race each other fairly. The pieces are thick enough to survive being tried in the wrong place.',
    facts: ['Recycled board with a matt finish', '40 × 40 cm when done', 'From 3 years'],
    pictures: ['jigsaw'],
    skus: [
      { code: '120-24', options: { Pieces: '24' }, price: 950, stock: 40 },
      { code: '120-100', options: { Pieces: '100' }, price: 1250, stock: 27 },
      { code: '120-500', options: { Pieces: '500' }, price: 1650, stock: 13 },
    ],
  },
  {
    id: '59eb88bd040fa8125aa9c40a',
    title: 'Wilma the Whale',
    categories: ['Soft toys'],
    story:
      'Half toy and half pillow, with a corduroy belly that is good to run a thumb along. She is at her best on long car journeys.',
    facts: ['Cotton velour and corduroy', '45 cm from nose to tail', 'From birth'],
    pictures: ['whale'],
    skus: [{ code: '130', price: 2800, stock: 19 }],
  },
  {
    id: '59eb88bd040fa8125aa9c40b',
    title: 'Racing Car',
    categories: ['Things that go', 'Wooden toys'],
    story:
      'Steel axles and rubber tyres carry it the whole length of the hall on one push, and quietly. Get two if there is to be a winner.',
    facts: ['Solid beech', '17 cm long', 'From 18 months'],
    pictures: ['car-red', 'car-blue', 'car-yellow'],
    skus: [
      { code: '140-R', options: { Colour: 'Red' }, price: 1100, stock: 35 },
      { code: '140-B', options: { Colour: 'Blue' }, price: 1100, stock: 28 },
      { code: '140-Y', options: { Colour: 'Yellow' }, price: 1100, stock: 21 },
    ],
  },
  {
    id: '59eb88bd040fa8125aa9c40c',
    title: 'Humming Top',
    categories: ['Games and puzzles'],
    story:
      'Pump the handle and it stands up and sings a chord for a good two minutes, while the stripes run together.',
    facts: ['Tin, with a wooden handle', '19 cm across', 'From 2 years'],
    pictures: ['spinning-top'],
    skus: [{ code: '150', price: 1400, stock: 26 }],
  },
  {
    id: '59eb88bd040fa8125aa9c40d',
    title: 'Pull-Along Duck',
    categories: ['Wooden toys'],
    story:
      'Her wheels are set a little off centre, so she waddles. A patient companion for anyone who has only just learnt to walk.',
    facts: ['Maple, with a cotton cord', '15 cm tall', 'From 12 months'],
    pictures: ['duck'],
    skus: [{ code: '160', price: 1575, stock: 23 }],
  },
  {
    id: '59eb88bd040fa8125aa9c40e',
    title: 'Beeswax Crayons',
    categories: ['Art and music'],
    story:
      'Stout enough for a whole fist, with colours that blend when you layer them. They smell faintly of honey and come off walls with soap.',
    facts: ['Beeswax and mineral pigments', 'In a card box', 'From 2 years'],
    pictures: ['crayons'],
    skus: [
      { code: '170-12', options: { Crayons: '12' }, price: 750 },
      { code: '170-24', options: { Crayons: '24' }, price: 1300 },
    ],
  },
  {
    id: '59eb88bd040fa8125aa9c40f',
    title: 'Dozy Dinosaur',
    categories: ['Soft toys'],
    story:
      'A strict vegetarian with a row of felt plates down his back. He has been asleep for a hundred and fifty million years and can show anyone how it is done.',
    facts: ['Knitted cotton and wool felt', '38 cm long', 'From birth'],
    pictures: ['dinosaur'],
    skus: [{ code: '180', price: 2150, compareAtPrice: 2700, stock: 2 }],
  },
  {
    id: '59eb88bd040fa8125aa9c410',
    title: 'Bucket and Spade',
    categories: ['Outdoors'],
    story:
      'The bucket turns out a clean tower every time, and the spade does not bend in wet sand. Both float, which is often useful.',
    facts: ['Recycled plastic', 'Holds 2 litres', 'From 18 months'],
    pictures: ['bucket'],
    skus: [{ code: '190', price: 899, stock: 44 }],
  },
  {
    id: '59eb88bd040fa8125aa9c411',
    title: 'Colour Dominoes',
    categories: ['Games and puzzles', 'Wooden toys'],
    story:
      'Each number has its own colour, so you can play before you can count. They also stand firmly on end, for the other game.',
    facts: ['28 beech tiles', 'For two to four players', 'From 3 years'],
    pictures: ['dominoes'],
    skus: [{ code: '200', price: 1250, stock: 30 }],
  },
  {
    id: '59eb88bd040fa8125aa9c412',
    title: 'First Ukulele',
    categories: ['Art and music'],
    story:
      'A proper instrument in a small size, with soft strings and geared pegs that stay in tune. The booklet teaches three chords, which is enough for most songs.',
    facts: ['Linden body, nylon strings', '53 cm long, with a bag', 'From 5 years'],
    pictures: ['ukulele'],
    skus: [{ code: '210', price: 3900, stock: 7 }],
  },
  {
    id: '59eb88bd040fa8125aa9c413',
    title: 'Garden Skittles',
    categories: ['Outdoors', 'Games and puzzles'],
    story:
      'Six skittles and two balls, heavy enough for grass and light enough for a corridor when it rains. Whoever knocks them down sets them up.',
    facts: ['Turned rubberwood', '24 cm tall, in a carrying bag', 'From 3 years'],
    pictures: ['skittles'],
    skus: [{ code: '220', price: 2450, stock: 15 }],
  },
  {
    id: '59eb88bd040fa8125aa9c414',
    title: 'Townhouse for Dolls',
    categories: ['Wooden toys'],
    story:
      'The whole front swings open on four rooms and an attic. It arrives built and unfurnished, and the door is wide enough for most dinosaurs.',
    facts: ['Birch plywood', '58 cm tall', 'From 3 years'],
    pictures: ['dolls-house'],
    skus: [{ code: '230', price: 8900, stock: 0 }],
  },
  {
    id: '59eb88bd040fa8125aa9c415',
    title: 'Counting Frame',
    categories: ['Games and puzzles', 'Wooden toys'],
    story:
      'Rows of beads that slide with a good click. It starts as a rattle, becomes a way to do sums, and ends up keeping the score at skittles.',
    facts: ['Beech, on steel rods', '28 cm wide', 'From 2 years'],
    pictures: ['abacus'],
    skus: [{ code: '240', price: 1725, stock: 24 }],
  },
];
