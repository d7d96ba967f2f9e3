-- Credit, fair picks, records, house primes and moderation.
--
-- Triggers keep what this migration derives. The release before it goes on adding and removing primes during a deploy,
-- and knows none of these columns. Whoever changes "prime" holds the lock on the primes, so the triggers never race.

-- The lock on the primes, so that no claim is half-way when the tables change.
SELECT pg_advisory_xact_lock(17760401);

ALTER TABLE "prime"
    ADD COLUMN "house" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "finder" TEXT COLLATE "C",
    ADD COLUMN "place" INTEGER NOT NULL DEFAULT 0,
    ADD COLUMN "record" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "shelf" (
    "bits" INTEGER NOT NULL,
    "slot" INTEGER NOT NULL,
    "seed" TEXT NOT NULL,
    PRIMARY KEY ("bits", "slot")
);

CREATE TABLE "credit" (
    "name" TEXT COLLATE "C" NOT NULL,
    "hour" INTEGER NOT NULL,
    "bits" INTEGER NOT NULL,
    "count" INTEGER NOT NULL,
    PRIMARY KEY ("name", "hour", "bits")
);

CREATE TABLE "period" (
    "period" TEXT COLLATE "C" PRIMARY KEY,
    "since" INTEGER NOT NULL
);

CREATE TABLE "hunter" (
    "period" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "work" DECIMAL NOT NULL,
    "tier" INTEGER NOT NULL GENERATED ALWAYS AS (floor(64 * ln("work"::float8))) STORED,
    "count" INTEGER NOT NULL,
    "largest" INTEGER NOT NULL,
    PRIMARY KEY ("period", "name")
);

CREATE TABLE "tier" (
    "period" TEXT COLLATE "C" NOT NULL,
    "tier" INTEGER NOT NULL,
    "hunters" INTEGER NOT NULL,
    PRIMARY KEY ("period", "tier")
) WITH (fillfactor = 70);

CREATE TABLE "hidden_name" ("name" TEXT COLLATE "C" PRIMARY KEY);

CREATE TABLE "bar" ("fingerprint" TEXT PRIMARY KEY);

CREATE TABLE "screened" ("fingerprint" TEXT PRIMARY KEY);

CREATE TABLE "lease" (
    "job" TEXT PRIMARY KEY,
    "holder" TEXT NOT NULL,
    "until" DOUBLE PRECISION NOT NULL
);

ALTER TABLE "shelf" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "credit" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "period" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "hunter" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "tier" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "hidden_name" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "bar" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "screened" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "lease" ENABLE ROW LEVEL SECURITY;

-- The name in a seed of the form by:<name>:<anything>.
CREATE FUNCTION credit_of(seed TEXT) RETURNS TEXT LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN seed ~ '^by:[a-z0-9_-]{1,32}:' THEN split_part(seed, ':', 2) END
$$;

-- A prime's score times 2048^5. That is a whole number, so sums are exact.
CREATE FUNCTION work_of(bits INTEGER) RETURNS DECIMAL LANGUAGE sql IMMUTABLE AS $$
    SELECT bits::decimal * bits * bits * bits * bits
$$;

-- Sums these names' credit afresh, for one period.
CREATE FUNCTION recount_hunters(of_period TEXT, names TEXT[]) RETURNS void LANGUAGE sql AS $$
    DELETE FROM hunter WHERE period = of_period AND name = ANY (names);
    INSERT INTO hunter (period, name, work, count, largest)
    SELECT of_period, name, sum(count * work_of(bits)), sum(count), max(bits)
    FROM credit
    WHERE name = ANY (names) AND hour >= (SELECT since FROM period WHERE period = of_period)
    GROUP BY name;
$$;

CREATE FUNCTION count_tiers() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.tier = NEW.tier THEN
        RETURN NULL;
    END IF;
    IF TG_OP <> 'INSERT' THEN
        UPDATE tier SET hunters = hunters - 1 WHERE period = OLD.period AND tier.tier = OLD.tier;
    END IF;
    IF TG_OP <> 'DELETE' THEN
        INSERT INTO tier (period, tier, hunters) VALUES (NEW.period, NEW.tier, 1)
        ON CONFLICT (period, tier) DO UPDATE SET hunters = tier.hunters + 1;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "count_tiers" AFTER INSERT OR UPDATE OR DELETE ON "hunter" FOR EACH ROW EXECUTE FUNCTION count_tiers();

-- Marks each prime between two ids that is larger than all before it. House primes do not compete.
CREATE FUNCTION mark_records(first_id BIGINT, last_id BIGINT) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    to_beat DECIMAL := (SELECT value FROM prime WHERE record AND id < first_id ORDER BY id DESC LIMIT 1);
BEGIN
    UPDATE prime SET record = true WHERE id = ANY (ARRAY(
        SELECT id FROM (
            SELECT id, value = max(value) OVER (ORDER BY id) AS leads
            FROM prime WHERE id BETWEEN first_id AND last_id AND NOT house AND value > coalesce(to_beat, 0)
        ) AS contenders WHERE leads
    ));
END $$;

-- The primes that are there already.

UPDATE prime SET finder = credit_of(seed) WHERE credit_of(seed) IS NOT NULL;

UPDATE prime SET place = numbered.place
FROM (
    SELECT id, row_number() OVER (PARTITION BY seed, bits ORDER BY id) - 1 AS place FROM prime WHERE seed IS NOT NULL
) AS numbered
WHERE prime.id = numbered.id AND numbered.place > 0;

INSERT INTO shelf (bits, slot, seed)
SELECT bits, row_number() OVER (PARTITION BY bits ORDER BY id) - 1, seed FROM prime WHERE seed IS NOT NULL AND place = 0;

SELECT mark_records(0, max(id)) FROM prime;

INSERT INTO credit (name, hour, bits, count)
SELECT finder, claimed / 3600, bits, count(*) FROM prime WHERE finder IS NOT NULL GROUP BY 1, 2, 3;

-- The month starts out beyond every claim. The first request for it moves it to the server's clock.
INSERT INTO period (period, since) VALUES ('all', 0), ('month', 2147483647);

SELECT recount_hunters('all', ARRAY(SELECT DISTINCT name FROM credit));

CREATE UNIQUE INDEX "shelf_seed_bits_key" ON "shelf" ("seed", "bits");
CREATE INDEX "credit_hour_idx" ON "credit" ("hour");
CREATE INDEX "hunter_period_tier_work_name_idx" ON "hunter" ("period", "tier" DESC, "work" DESC, "name");
CREATE UNIQUE INDEX "prime_seed_bits_place_key" ON "prime" ("seed", "bits", "place") WHERE "seed" IS NOT NULL;
CREATE INDEX "prime_finder_id_idx" ON "prime" ("finder", "id") WHERE "finder" IS NOT NULL;
CREATE INDEX "prime_finder_value_idx" ON "prime" ("finder", "value") WHERE "finder" IS NOT NULL;
CREATE INDEX "prime_record_idx" ON "prime" ("id") WHERE "record";
CREATE INDEX "prime_house_idx" ON "prime" ("id") WHERE "house";

-- The primes to come.

-- A restore plans these queries while the tables are empty, and keeps the plans. The settings hold them to the indexes.
CREATE FUNCTION place_prime() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off SET enable_sort = off AS $$
BEGIN
    NEW.record := NOT NEW.house AND NEW.value > coalesce((SELECT value FROM prime WHERE record ORDER BY id DESC LIMIT 1), 0);
    IF NEW.seed IS NULL THEN
        RETURN NEW;
    END IF;

    IF NOT NEW.house AND NOT EXISTS (SELECT FROM hidden_name WHERE name = credit_of(NEW.seed)) THEN
        NEW.finder := credit_of(NEW.seed);
    END IF;
    NEW.place := coalesce((SELECT place + 1 FROM prime WHERE seed = NEW.seed AND bits = NEW.bits ORDER BY place DESC LIMIT 1), 0);
    IF NEW.place = 0 THEN
        INSERT INTO shelf (bits, slot, seed)
        VALUES (NEW.bits, coalesce((SELECT slot + 1 FROM shelf WHERE bits = NEW.bits ORDER BY slot DESC LIMIT 1), 0), NEW.seed);
    END IF;
    RETURN NEW;
END $$;

CREATE FUNCTION credit_primes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO credit (name, hour, bits, count)
    SELECT finder, claimed / 3600, bits, count(*) FROM added WHERE finder IS NOT NULL GROUP BY 1, 2, 3
    ON CONFLICT (name, hour, bits) DO UPDATE SET count = credit.count + excluded.count;

    INSERT INTO hunter (period, name, work, count, largest)
    SELECT period.period, finder, sum(work_of(bits)), count(*), max(bits)
    FROM added JOIN period ON claimed / 3600 >= since WHERE finder IS NOT NULL GROUP BY 1, 2
    ON CONFLICT (period, name) DO UPDATE
    SET work = hunter.work + excluded.work, count = hunter.count + excluded.count, largest = greatest(hunter.largest, excluded.largest);
    RETURN NULL;
END $$;

-- Places and slots have no gaps, so the last one moves into each that comes free.
CREATE FUNCTION unshelve(of_seed TEXT, of_bits INTEGER, freed_place INTEGER) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    last_place INTEGER := (SELECT max(place) FROM prime WHERE seed = of_seed AND bits = of_bits);
    freed_slot INTEGER;
BEGIN
    IF last_place > freed_place THEN
        UPDATE prime SET place = freed_place WHERE seed = of_seed AND bits = of_bits AND place = last_place;
    ELSIF last_place IS NULL THEN
        DELETE FROM shelf WHERE seed = of_seed AND bits = of_bits RETURNING slot INTO freed_slot;
        UPDATE shelf SET slot = freed_slot
        WHERE bits = of_bits AND slot > freed_slot AND slot = (SELECT max(slot) FROM shelf WHERE bits = of_bits);
    END IF;
END $$;

CREATE FUNCTION forget_primes() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    names TEXT[] := ARRAY(SELECT DISTINCT finder FROM removed WHERE finder IS NOT NULL);
    first_record BIGINT := (SELECT min(id) FROM removed WHERE record);
    last_record BIGINT := (SELECT max(id) FROM removed WHERE record);
BEGIN
    PERFORM unshelve(seed, bits, place) FROM removed WHERE seed IS NOT NULL;

    UPDATE credit SET count = credit.count - lost.count
    FROM (SELECT finder, (claimed / 3600)::integer AS hour, bits, count(*) FROM removed GROUP BY 1, 2, 3) AS lost
    WHERE credit.name = lost.finder AND credit.hour = lost.hour AND credit.bits = lost.bits;
    DELETE FROM credit WHERE name = ANY (names) AND count = 0;
    PERFORM recount_hunters(period, names) FROM period;

    -- Primes that a removed record overshadowed may be records now, up to the next record that stands.
    IF first_record IS NOT NULL THEN
        PERFORM mark_records(first_record, coalesce(
            (SELECT min(id) FROM prime WHERE record AND id > last_record),
            (SELECT max(id) FROM prime)
        ));
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "place_prime" BEFORE INSERT ON "prime" FOR EACH ROW EXECUTE FUNCTION place_prime();
CREATE TRIGGER "credit_primes" AFTER INSERT ON "prime" REFERENCING NEW TABLE AS added EXECUTE FUNCTION credit_primes();
CREATE TRIGGER "forget_primes" AFTER DELETE ON "prime" REFERENCING OLD TABLE AS removed EXECUTE FUNCTION forget_primes();

-- More primes are known as shared groups. Each leaves the stock, and the last prime of its size takes its slot.
DO $$
DECLARE
    label RECORD;
    shared RECORD;
BEGIN
    FOR label IN
        SELECT * FROM (VALUES
            ('494b6a801b379f37c9ee25d5', 'RFC 5054 1024-bit group'),
            ('72af4a20e501a893b7dc85f4', 'RFC 5054 1536-bit group'),
            ('91b71d6b40d439954568d412', 'RFC 5054 2048-bit group'),
            ('44c55cfee5c075927cf682da', 'RFC 5114 group 22'),
            ('bfe545862ca102ad1eeddb5f', 'RFC 5114 group 23'),
            ('0b7835722cb619827610c254', 'RFC 5114 group 24'),
            ('3cdb020b9ef298b2f3f6cf5a', 'Apache mod_ssl built-in group'),
            ('f79d1db3c955a28fdeca4626', 'Apache mod_ssl built-in group'),
            ('db01e702899166da28c9bc78', 'Apache mod_ssl built-in group'),
            ('bf910d9df4e0b2e76cda7443', 'Apache mod_ssl built-in group'),
            ('4597b6c988bdc12aad6aa718', 'Exim built-in group'),
            ('b091c26ef6f88b88ed2c5f4d', 'Exim built-in group'),
            ('358856fb52a59bf901826fed', 'Exim built-in group'),
            ('486e235226a927b22b9389bf', 'HAProxy built-in group'),
            ('7b6551ea6ff09bd78c24bede', 'HAProxy built-in group'),
            ('a67f41cb161353e098a815bf', 'HAProxy built-in group'),
            ('bfa876fe4671a9c696c8e256', 'IronPort built-in group'),
            ('73b391ec8da33ee197aed17d', 'Java built-in group'),
            ('ee5483fe4b96caa10cb5b863', 'Java built-in group'),
            ('cc21a33dd1a3edf40bf636b5', 'Java built-in group'),
            ('323697523a11f95706e9010b', 'Java built-in group'),
            ('4f71ed9cf22613d4c192fea0', 'Java built-in group'),
            ('34ba4ed8982e65b55cc32f8c', 'Java built-in group'),
            ('709c244f2a55a2e8b12c7d66', 'Java built-in group'),
            ('d9f6f2a0adb3427cbe12b007', 'LibTomCrypt built-in group'),
            ('d6dcdf1380fcf5d1edae326f', 'LibTomCrypt built-in group'),
            ('0ce3987be0923295e23002da', 'LibTomCrypt built-in group'),
            ('362b5d25eb8b949b20a3471c', 'LibTomCrypt built-in group'),
            ('22e8c3768c4947ee7f9a8e6c', 'LibTomCrypt built-in group'),
            ('8bf91c38e2a92b253a362a9b', 'LibTomCrypt built-in group'),
            ('8ab7986eaa2c27eb246db536', 'LibTomCrypt built-in group'),
            ('a642950d9c2cdc78d1e9659e', 'LibTomCrypt built-in group'),
            ('8ae47dca3d24e9b646400626', 'nginx built-in group'),
            ('f26e2403f3f0794665440490', 'OpenSSL built-in group'),
            ('66d0bf38b0bdfacf2fdae33f', 'OpenSSL built-in group'),
            ('3166ce19180005327a6059a2', 'OpenSSL built-in group'),
            ('9e348a9471b7d123aa97071e', 'OpenSSL built-in group'),
            ('ce7728db3aed1119a82b9f17', 'OpenSSL built-in group'),
            ('3cfe2d67dbe81e39a18cc5a1', 'OpenVPN sample group'),
            ('449ab49c277d21a601e806df', 'Postfix built-in group'),
            ('4e1f16b0a537becf0398e0d6', 'Postfix built-in group'),
            ('6c863838510bab3e2093066f', 'Postfix built-in group'),
            ('ef627d8cc44144f36a075d8d', 'Postfix built-in group'),
            ('450349830c07b0225c8fd0b1', 'Postfix built-in group'),
            ('e2b343fa226b71092716a0ce', 'ProFTPD built-in group'),
            ('7dafc874c19963c0dd38e642', 'ProFTPD built-in group'),
            ('d2ae65bfc24596c0333a3ad5', 'ProFTPD built-in group'),
            ('bd646809c4e2d255e7082482', 'ProFTPD built-in group'),
            ('ee302f149664decf1b364551', 'ProFTPD built-in group'),
            ('bc66927384785251c604a383', 'ProFTPD built-in group'),
            ('ad225f9367840e76af41a007', 'ProFTPD built-in group'),
            ('3b37d357836b4c0b81ae99d4', 'ProFTPD built-in group'),
            ('f5b0f0db19c1ffb9edd48c27', 'ProFTPD built-in group'),
            ('984a91adb717c9753fd52ab8', 'ProFTPD built-in group'),
            ('a2052ee3a461387eb489dfb4', 'ProFTPD built-in group'),
            ('cf44c99b85dabecceda32d2b', 'ProFTPD built-in group'),
            ('46ff79361993e5e6e9025cdf', 'ProFTPD built-in group'),
            ('8b4fa096eb2414e26babeef0', 'ProFTPD built-in group'),
            ('e7257339c7b3c36b4fe27080', 'ProFTPD built-in group'),
            ('0a64b51e01fbccd80d5c45d6', 'ProFTPD built-in group'),
            ('a5bdec8cf036e2ab8f8b4bb6', 'ProFTPD built-in group'),
            ('6b79f7880e90204b6f8cb64f', 'ProFTPD built-in group'),
            ('cfb14315e90c3ce241b5351a', 'ProFTPD built-in group'),
            ('406b95f336f4588f7f07b7ab', 'ProFTPD built-in group'),
            ('6ab0cedf512ead33f4827d0a', 'ProFTPD built-in group'),
            ('3504275b93e5db8a692b4a5b', 'ProFTPD built-in group'),
            ('fb2de97ce408f3d2b00cda7e', 'ProFTPD built-in group'),
            ('c43bb4fe47a641335004ca60', 'ProFTPD built-in group'),
            ('9f5e9f4e49f8499926f4bfd7', 'ProFTPD built-in group'),
            ('3576d07c0658c0230f4e4a4a', 'ProFTPD built-in group'),
            ('0ea9ef1fd4b42cff37a02344', 'ProFTPD built-in group'),
            ('eba4ea9cdaf56d1c93fdf9b3', 'ProFTPD built-in group'),
            ('80b421f627228225bc69d267', 'ProFTPD built-in group'),
            ('3e21a641dbe236fd883f1a29', 'ProFTPD built-in group'),
            ('f17daff1413023f299ae1a1a', 'ProFTPD built-in group'),
            ('bd132a9c3bb1b0db7199048b', 'ProFTPD built-in group'),
            ('2f4370d98ffd18aa6be9a279', 'ProFTPD built-in group'),
            ('1401ba0d70afd57f87974faa', 'ProFTPD built-in group'),
            ('d3d1fa2923c8dc2da6783a7f', 'ProFTPD built-in group'),
            ('adaf2d463f6f71d615f9db38', 'ProFTPD built-in group'),
            ('5de6d78891cd9a759d1eeada', 'ProFTPD built-in group'),
            ('c3f1e0810f3c33bda14bf353', 'ProFTPD built-in group'),
            ('539507e4f5921ad560e77b9b', 'ProFTPD built-in group'),
            ('07efd9df05ec11135522da86', 'ProFTPD built-in group'),
            ('9fd1afc49f874d77b4265296', 'ProFTPD built-in group'),
            ('120acf1c2c051425b4b2995f', 'ProFTPD built-in group'),
            ('ab2945d8a52110c8aaf2a596', 'ProFTPD built-in group'),
            ('448fe0d6ab6fe8c4952e911b', 'ProFTPD built-in group'),
            ('f81873d4c9cedd88f88b09ba', 'ProFTPD built-in group'),
            ('327cd367ddefebda3db82788', 'ProFTPD built-in group'),
            ('b1b6513c7e6893851e7a6df7', 'ProFTPD built-in group'),
            ('36c3fbbfd60bd8585231fd6a', 'ProFTPD built-in group'),
            ('eb4e51bb2164e0c416fd17ec', 'ProFTPD built-in group'),
            ('8a32d8e4f5ef264692e95a89', 'ProFTPD built-in group'),
            ('abde27f63f6fb28019bfd407', 'ProFTPD built-in group'),
            ('671b2134a10f1a301553e1bc', 'ProFTPD built-in group'),
            ('8e4ed1b7a0a829bd456afd91', 'ProFTPD built-in group'),
            ('6215d41bb617b390082b066d', 'SKIP group'),
            ('725541d91fe79bcf52e6d965', 'SKIP group'),
            ('e4896abfd36d325fcafe3c15', 'SKIP group'),
            ('fd0a9188ad8072add30826bb', 'SKIP group'),
            ('d03fdc7fe0f0d300624dd6d8', 'socat built-in group'),
            ('ac10fa3c5965ca361c07b351', 'socat built-in group'),
            ('b85e2291d140459398cf0cd2', 'testssl.sh common group'),
            ('b36ac84e5fa8bd7a6363e1fb', 'testssl.sh common group'),
            ('20ce5e9531472e234e1ef767', 'testssl.sh common group'),
            ('245ccb3bb7e5f8e431c3786c', 'testssl.sh common group'),
            ('b22223eba55eff07fda0073c', 'testssl.sh common group'),
            ('74a5cce5b6a93eb755e2f482', 'weakdh.org common group'),
            ('196085cb4281d1ff18efaad0', 'weakdh.org common group'),
            ('80571b97f71f89727ab0c40b', 'weakdh.org common group'),
            ('5f856a00120eee6d6b87ef8f', 'weakdh.org common group'),
            ('deb671287187265a5383df13', 'weakdh.org common group'),
            ('bc19c041491e550f381d0941', 'weakdh.org common group'),
            ('ac0ff7a415f003c6503d4c12', 'weakdh.org common group'),
            ('2b07d24b932aa7a015c45a3f', 'weakdh.org common group'),
            ('8523c7205704383308991516', 'weakdh.org common group'),
            ('52d4faa53003b8349dac3e98', 'weakdh.org common group')
        ) AS labels (fingerprint, name)
    LOOP
        SELECT id, bits, seeded, slot INTO shared FROM prime WHERE fingerprint = label.fingerprint AND slot IS NOT NULL;
        CONTINUE WHEN NOT FOUND;
        UPDATE prime SET known_as = label.name, slot = NULL WHERE id = shared.id;
        UPDATE prime SET slot = shared.slot
        WHERE bits = shared.bits AND seeded = shared.seeded AND slot > shared.slot
            AND slot = (SELECT max(slot) FROM prime WHERE bits = shared.bits AND seeded = shared.seeded);
        UPDATE tally SET count = count - 1 WHERE kind = 'stock' AND scope = shared.seeded::integer AND value = shared.bits;
    END LOOP;
END $$;
