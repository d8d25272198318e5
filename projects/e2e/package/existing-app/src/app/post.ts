export interface Post {
  slug: string;
  title: string;
  author: string;
  likes: number;
}
