import { plainKey } from '../../rows/header-key.js';

/**
 * The exporter's headers in French, Portuguese, Spanish, German, Italian, Dutch, Turkish and
 * Russian, with their older and regional wordings. A number is an attribute's.
 */
const TRANSLATIONS = {
  ID: 'Kimlik',
  Type: 'Tipo|Typ|Tür|Тип',
  SKU: 'UGS|REF|Artikelnummer|COD|Stok kodu (SKU)|Stok kodu|Артикул',
  Name: 'Nom|Nome|Nombre|Naam|İsim|Имя',
  Published:
    'Publié|Publicado|Veröffentlicht|Pubblicato|Gepubliceerd|Yayımlanmış|Yayınlanmış|Опубликован',
  'Visibility in catalog': `Visibilité dans le catalogue|Visibilidade no catálogo
    |Visibilidad en el catálogo|Sichtbarkeit im Katalog|Katalogsichtbarkeit|Visibilità nel catalogo
    |Zichtbaarheid in catalogus|Katalogda görünürlük|Видимость в каталоге`,
  'Short description': `Description courte|Descrição curta|Descrição breve|Descripción corta
    |Kurzbeschreibung|Breve descrizione|Korte beschrijving|Korte omschrijving|Kısa açıklama
    |Краткое описание|Короткое описание`,
  Description:
    'Descrição|Descripción|Beschreibung|Descrizione|Beschrijving|Omschrijving|Açıklama|Описание',
  'Date sale price starts': `Date de début de promo|Data de preço promocional começa em
    |Data de início do preço promocional|Día en que empieza el precio rebajado
    |Fecha en que empieza el precio rebajado|Datum, an dem der Angebotspreis beginnt
    |Datum, an dem Angebotspreis beginnt|Data di partenza del prezzo in saldo|Startdatum actieprijs
    |İndirimli fiyatın başladığı tarih|Дата начала действия скидки
    |Дата начала действия продажной цены`,
  'Date sale price ends': `Date de fin de promo|Data de preço promocional termina em
    |Data de término do preço promocional|Día en que termina el precio rebajado
    |Fecha en que termina el precio de oferta|Datum, an dem der Angebotspreis endet
    |Datum, an dem Angebotspreis endet|Data in cui termina l'offerta
    |Termine data del prezzo di vendita|Einddatum actieprijs|İndirimli fiyatın bittiği tarih
    |Дата окончания действия скидки|Дата окончания действия продажной цены`,
  'In stock?': `En stock ?|Em estoque?|Em stock?|¿En inventario?|¿Existencias?|¿En existencias?
    |Vorrätig?|Auf Lager?|Op voorraad?|Stokta?|Наличие|В наличии?`,
  Stock: 'Estoque|Inventario|Bestand|Lager|Lagerbestand|Magazzino|Voorraad|Stok|Запасы',
  'Backorders allowed?': `Autoriser les commandes de produits en rupture ?|São permitidas encomendas?
    |Permitir encomendas pendentes?|¿Permitir reservas de productos agotados?|¿Permitir reservas?
    |Lieferrückstände erlaubt?|Lieferrückstande erlaubt?|Rückstände erlaubt?
    |Abilita gli ordini arretrati?|Nabestellingen toestaan?|Ön Siparişe İzin Ver?|Yok satmaya izin?
    |Возможен ли предзаказ?|Задержанный заказ возможен?`,
  'Sale price': `Tarif promo|Preço promocional|Precio rebajado|Precio de oferta|Angebotspreis
    |Prezzo in offerta|Actieprijs|İndirimli satış fiyatı|İndirimli fiyat|Акционная цена
    |Цена распродажи`,
  'Regular price': `Tarif régulier|Preço|Preço normal|Precio normal|Precio regular|Regulärer Preis
    |Prezzo di listino|Reguliere prijs|Normale prijs|Normal fiyat|Базовая цена`,
  Categories:
    'Catégories|Categorias|Categorías|Kategorien|Categorie|Categorieën|Kategoriler|Категории',
  Images: 'Imagens|Imágenes|Bilder|Immagine|Immagini|Afbeeldingen|Görseller|Изображения',
  Parent: 'Ascendente|Pai|Superior|Übergeordnetes Produkt|Genitore|Hoofd|Ebeveyn|Родительский',
  'Attribute 1 name': `Nom de l’attribut 1|Nome do atributo 1|Atributo 1 nome|Nombre del atributo 1
    |Attribut 1 Name|Nome dell'attributo 1|Attributo 1 nome|Naam eigenschap 1|Attribuut 1 naam
    |Eigenschap 1 naam|Nitelik 1 ismi|Название атрибута 1|Имя атрибута 1`,
  'Attribute 1 value(s)': `Valeur(s) de l’attribut 1|Valores do atributo 1|Atributo 1 valor(es)
    |Valor(es) del atributo 1|Attribut 1 Wert(e)|Valore dell'attributo 1|Attributo 1 valuta(e)
    |Attributo 1 valore(i)|Waarde eigenschap 1|Attribuut 1 waarde(n)|Eigenschap 1 waarde(n)
    |Nitelik 1 değer(ler)i|Значения атрибутов 1|Значение(-я) атрибута(-ов) 1
    |Значение(-я) аттрибута(-ов) 1`,
};

const ENGLISH_KEYS = new Map(
  Object.entries(TRANSLATIONS).flatMap(([english, others]) =>
    others.split('|').map((other) => [plainKey(other), plainKey(english)] as const),
  ),
);

/** The key of the English header, or the same key if it is no translation. */
export function translateKey(key: string): string {
  const number = /\d+/.exec(key)?.[0] ?? '1';
  return ENGLISH_KEYS.get(key.replace(number, '1'))?.replace('1', number) ?? key;
}
